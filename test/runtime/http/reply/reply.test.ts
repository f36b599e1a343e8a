import { Readable } from "node:stream";
import * as E from "fp-ts/lib/Either.js";
import * as O from "fp-ts/lib/Option.js";
import * as T from "fp-ts/lib/Task.js";
import * as TE from "fp-ts/lib/TaskEither.js";
import { html, json, reject, stream, text } from "routecase";
import { describe, expect, test, vi } from "vitest";
import { adapters } from "../../../support/adapters.ts";

const PLAIN = "text/plain; charset=utf-8";
const BINARY = "application/octet-stream";
const PROBLEM = "application/problem+json";
const problem = (status, title) => JSON.stringify({ type: "about:blank", title, status });

async function* chunks() {
  yield "é";
  yield new Uint8Array([33]);
}

describe.each(adapters)("%s", (_name, client) => {
  test.each([
    ["a string", () => "é", 200, PLAIN, "é"],
    ["an empty string", () => "", 200, PLAIN, ""],
    ["a status", () => 202, 202, null, ""],
    ["json", () => json({ a: 1 }, 201), 201, "application/json", '{"a":1}'],
    ["text", () => text("a,b", { headers: { "Content-Type": "text/csv" } }), 200, "text/csv", "a,b"],
    ["a body with a 204", () => text("dropped", 204), 204, PLAIN, ""],
    ["html", () => html`<p>${"<"}</p>`, 200, "text/html; charset=utf-8", "<p>&lt;</p>"],
    ["bytes", () => Buffer.from("é"), 200, BINARY, "é"],
    ["a web stream", () => new Blob(["é"]).stream(), 200, BINARY, "é"],
    ["a Node stream", () => Readable.from(chunks()), 200, BINARY, "é!"],
    ["an async generator", chunks, 200, BINARY, "é!"],
    ["stream", () => stream(chunks(), { status: 201, headers: { "content-type": "a/b" } }), 201, "a/b", "é!"],
    ["a Response", () => Response.json(1, { status: 201 }), 201, "application/json", "1"],
    ["a rejection", () => reject(403), 403, PROBLEM, problem(403, "Forbidden")],
    ["Some", () => O.some("a"), 200, PLAIN, "a"],
    ["None", () => O.none, 404, PROBLEM, problem(404, "Not Found")],
    ["Right", () => E.right(O.some("a")), 200, PLAIN, "a"],
    ["a Left rejection", () => E.left(reject(409)), 409, PROBLEM, problem(409, "Conflict")],
    ["a promise", async () => "a", 200, PLAIN, "a"],
    ["a Task", () => T.of("a"), 200, PLAIN, "a"],
    ["a TaskEither", () => TE.left(reject(410)), 410, PROBLEM, problem(410, "Gone")],
  ])("%s is a reply", async (_kind, handler, status, type, body) => {
    const response = await (await client(handler))("GET", "/");
    expect([response.status, response.headers.get("content-type"), response.text]).toEqual([
      status,
      type,
      body,
    ]);
  });

  const fail = () => {
    throw new Error("secret");
  };

  test.each([
    ["a thrown error", fail, /secret/],
    ["a rejected promise", async () => fail(), /secret/],
    ["any other Left", () => E.left("secret"), /secret/],
    ["a plain object", () => ({ status: 200, body: "secret" }), /return json\(value\)/],
    ["no reply", () => {}, /returned undefined/],
    ["a number that is no status", () => 7, /from 200 to 599, not 7/],
    ["a line break in a header", () => text("", { headers: { a: "1\r\nb: 2" } }), /header "a"/],
    ["a line break in a rejection's header", () => reject(400, "", { headers: { a: "\n" } }), /header "a"/],
  ])("%s is a bare 500 that goes to onError, and the server lives on", async (_kind, handler, message) => {
    const onError = vi.fn();
    const send = await client((req) => (req.segments.length > 0 ? "alive" : handler()), { onError });
    expect(await send("GET", "/")).toMatchObject({
      status: 500,
      text: problem(500, "Internal Server Error"),
    });
    expect(onError.mock.calls.map(([error]) => String(error))).toEqual([expect.stringMatching(message)]);
    expect((await send("GET", "/next")).text).toBe("alive");
  });

  test("a rejection is sent with its detail, fields and headers, and without its cause", async () => {
    const errors = [{ in: "body", field: "a", detail: "is taken" }];
    const rejection = reject(429, "Slow down", { errors, headers: { "Retry-After": "5" }, cause: "secret" });
    const response = await (await client(() => rejection))("GET", "/");
    expect(response.headers.get("retry-after")).toBe("5");
    expect(response.json()).toEqual({
      type: "about:blank",
      title: "Too Many Requests",
      status: 429,
      detail: "Slow down",
      errors,
    });
  });

  test("two cookies are two Set-Cookie lines", async () => {
    const cookies = ["a=1; Expires=Wed, 21 Oct 2099 07:28:00 GMT", "b=2"];
    const headers = cookies.map((cookie) => ["set-cookie", cookie]);
    for (const handler of [() => text("", { headers }), () => new Response("", { headers })]) {
      expect((await (await client(handler))("GET", "/")).headers.getSetCookie()).toEqual(cookies);
    }
  });
});
