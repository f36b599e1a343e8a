import { PassThrough } from "node:stream";
import { inspect } from "node:util";
import * as O from "fp-ts/lib/Option.js";
import {
  attachment,
  body,
  cors,
  html,
  json,
  mapAnswer,
  POST,
  path,
  redirect,
  requestId,
  router,
  setCookie,
  sse,
  stream,
  text,
  unmatched,
  withHeaders,
} from "routecase";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { z } from "zod";
import { adapters } from "../../support/adapters.ts";

// The test runner fails on an unhandled rejection, which is what would end a server's process.
const failing = () => Promise.reject(new Error("late"));

const revoked = () => {
  const { proxy, revoke } = Proxy.revocable({}, {});
  revoke();
  return proxy;
};

const throwing = (thrown) => () => {
  throw thrown;
};

describe.each(adapters)("%s", (_name, client) => {
  test.each([
    ["data as a body", () => json({}).with({ body: { a: 1 } })],
    ["a number as a body", mapAnswer((answer) => answer.with({ body: 7 }))(() => "")],
    ["a promise as a body", () => text("").with({ body: failing() })],
    ["a promise in json", () => json(failing())],
    ["a promise in text", () => text(failing())],
    ["promises in html", () => html`${failing()}${[failing()]}`],
    ["a promise in redirect", () => redirect(failing())],
    ["a promise in stream", () => stream(failing())],
    ["a promise in sse", () => sse(failing())],
    ["a promise in a header", () => text("", { headers: { a: failing() } })],
    ["a promise as a file name", () => attachment("", failing())],
    ["a bad cookie on a reply that fails", () => setCookie(failing(), "a;", "")],
    ["an id that is made too late", requestId({ generate: failing })(() => "")],
    ["an origins test that fails late", cors({ origins: failing })(() => "")],
    ["a thrown value that cannot be looked at", throwing(revoked())],
    // biome-ignore lint/suspicious/noThenProperty: a broken promise is the subject
    ["a then that throws", () => ({ then: throwing(new Error("then")) })],
    [
      "a Node stream that has failed already",
      router().otherwise(() => new PassThrough().destroy(new Error("gone"))),
    ],
    ["a network error", () => Response.error()],
    ["an iterator that cannot be made", () => ({ [Symbol.asyncIterator]: throwing(new Error("no")) })],
    ["an iterator that gives no results", () => ({ [Symbol.asyncIterator]: () => ({ next() {} }) })],
  ])("%s is a 500 that goes to onError, and the server lives on", async (_kind, handler) => {
    const onError = vi.fn();
    const send = await client((req) => (req.segments[0] ? "alive" : handler(req)), { onError });
    expect((await send("GET", "/", { headers: { origin: "https://a.example" } })).status).toBe(500);
    expect([onError.mock.calls.length, (await send("GET", "/next")).text]).toEqual([1, "alive"]);
  });

  test("an error that cannot be printed costs neither the answer nor the process", async () => {
    const logged = vi.spyOn(console, "error").mockImplementation((error) => void inspect(error));
    onTestFinished(() => logged.mockRestore());
    const send = await client(throwing({ [inspect.custom]: throwing(new Error("print")) }));
    expect([(await send("GET", "/")).status, logged.mock.calls.length]).toEqual([500, 2]);
  });

  test.each([
    { _tag: "Right", right: 302 },
    { _tag: "Some", value: "forged" },
    { _tag: "Left", left: "forged" },
    { _tag: "None" },
    { _tag: "Right", right: 302, amount: 1 },
    { status: 302, list: [], body: "forged", rejection: null },
  ])("what a client sent is no reply, though it looks like %j", async (data) => {
    const onError = vi.fn();
    const routes = router()
      .with([POST, path("raw")], async (_, req) => (await req.json()).inner)
      .with(
        [POST, path("copied")],
        body.json(z.object({ inner: z.looseObject({}) })),
        ({ body }) => body.inner,
      )
      .with([POST, path("wrapped")], body.json(), ({ body }) => O.some(body.inner))
      .with(
        [POST, path("task")],
        body.json(),
        ({ body }) =>
          async () =>
            body.inner,
      )
      .otherwise(unmatched);
    const send = await client(routes, { onError });
    const init = { headers: { "content-type": "application/json" }, body: JSON.stringify({ inner: data }) };
    for (const target of ["/raw", "/copied", "/wrapped", "/task"]) {
      // A schema's copy of a None holds nothing that could tell it from a real one, and is a 404.
      if (target === "/copied" && data._tag === "None") continue;
      expect((await send("POST", target, init)).status, target).toBe(500);
      expect(`${onError.mock.lastCall[0]}`, target).toContain("json(value)");
    }
  });

  test("a repeated header loses no value, however it was given", async () => {
    const first = text("", { headers: { "set-cookie": ["a=1", "b=2"], link: ["</a>", "</b>"] } });
    const pairs = [
      ["Set-Cookie", "c=3"],
      ["X-A", "1"],
      ["x-a", "2"],
    ];
    const { headers } = await (await client(() => withHeaders(first, pairs)))("GET", "/");
    expect([headers.getSetCookie(), headers.get("link"), headers.get("x-a")]).toEqual([
      ["a=1", "b=2", "c=3"],
      "</a>, </b>",
      "1, 2",
    ]);
  });
});
