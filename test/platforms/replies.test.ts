import { once } from "node:events";
import { get } from "node:http";
import { createGunzip } from "node:zlib";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { sendTo } from "../support/adapters.ts";
import { CONTENTS, codings, decoded, encoded, startUpstream } from "../support/upstream.ts";
import { dial, eventually, head } from "../support/wire.ts";
import { launch, runtimes } from "./launch.ts";

const upstream = await startUpstream();
afterAll(upstream.close);
const { port } = new URL(upstream.url);

describe.each(runtimes)("on %s", (runtime) => {
  let server = null;
  beforeAll(async () => {
    server = await launch(runtime, "test/platforms/replies");
  });
  afterAll(() => server?.stop());
  const headers = { "accept-encoding": "gzip, deflate, br, zstd" };
  const send = (method, target, init) => sendTo(server.url, method, target, { headers, ...init });
  const seen = async () => (await send("GET", "/seen")).json();

  test.each(codings)("a fetched body in %s arrives with headers that fit it", async (coding) => {
    for (const [name, content] of Object.entries(CONTENTS)) {
      for (const more of ["", "&chunked", "&wrapped"]) {
        const response = await send(
          "GET",
          `/fetched/${name}?port=${port}&coding=${encodeURIComponent(coding)}${more}`,
        );
        expect(decoded(response).equals(content), name + more).toBe(true);
        expect([response.headers.get("x-hop"), response.headers.getSetCookie().length]).toEqual([null, 2]);
      }
    }
  });

  test.each(["gzip", "deflate", "br", "zstd"])(
    "a copied or hand-made Response in %s does too",
    async (coding) => {
      for (const more of ["", "&wrapped"]) {
        const copied = await send("GET", `/copied/text?port=${port}&coding=${coding}${more}`);
        expect(decoded(copied).equals(CONTENTS.text)).toBe(true);
        const made = await send("POST", `/made/${coding}?${more}`, { body: encoded(CONTENTS.text, coding) });
        expect([made.headers.get("content-encoding"), decoded(made).equals(CONTENTS.text)]).toEqual([
          coding,
          true,
        ]);
      }
    },
  );

  test.each([
    ["/response", 201, /^text\/plain/],
    ["/blob", 200, /^text\/csv/],
  ])("%s is sent with its type and length", async (target, status, type) => {
    const response = await send("GET", target);
    expect([response.status, response.text, response.headers.get("content-type")]).toEqual([
      status,
      "é",
      expect.stringMatching(type),
    ]);
    // workerd states the length only of streams that it made itself.
    if (runtime !== "workerd" || target !== "/blob") expect(response.headers.get("content-length")).toBe("2");
  });

  test("a stream that fails at once is its rejection, and later goes to onError", async () => {
    expect((await send("GET", "/missing")).status).toBe(404);
    await expect(send("GET", "/failing")).rejects.toThrow();
    expect((await seen()).errors).toEqual(["disk"]);
  });

  test("streamed HTML under compress arrives before it ends", async () => {
    const [response] = await once(get(`${server.url}/page?wrapped`, { headers, agent: false }), "response");
    expect(response.headers["content-encoding"]).toBe(runtime === "workerd" ? undefined : "gzip");
    const page = runtime === "workerd" ? response : response.pipe(createGunzip());
    expect(`${(await once(page, "data"))[0]}`).toBe("<h1>First</h1>");
    const [rest] = await Promise.all([page.toArray(), send("GET", "/release")]);
    expect(rest.join("")).toBe("<p>Last</p>");
  });

  test("å in a header is the byte E5, but on workerd, which writes UTF-8", async () => {
    const wire = await dial(server.url, head("GET", "/latin", "Connection: close"));
    expect(/x-name: (.*)/i.exec(await wire.closed)[1]).toBe(runtime === "workerd" ? "\xc3\xa5" : "\xe5");
  });

  test.each(["", "?wrapped"])("repeated headers all arrive (%#)", async (more) => {
    const { headers } = await send("GET", `/repeated${more}`);
    expect([headers.get("link"), headers.getSetCookie()]).toEqual(["</a>, </b>", ["a=1", "b=2"]]);
  });

  test("no answer has the headers of another", async () => {
    const searches = ["a=1&b=2", "a=1&b=3", "a=4&c=5", "a=6&a=7", "a=8&a=9", "a=1&b=2"];
    const init = { headers: { "content-type": "application/json" }, body: JSON.stringify(searches) };
    expect((await send("POST", "/several", init)).json()).toEqual([
      "a,1 b,2",
      "a,1 b,3",
      "a,4 c,5",
      "a,6, 7",
      "a,8, 9",
      "a,1 b,2",
    ]);
  });

  test("a small length beside an endless chunked body is not believed", async () => {
    const fields = ["Content-Type: application/json", "Content-Length: 2", "Transfer-Encoding: chunked"];
    const wire = await dial(server.url, `${head("POST", "/small", ...fields)}40\r\n${"1".repeat(64)}\r\n`);
    await eventually(() => expect(wire.text).toMatch(/^HTTP\/1.1 4/));
  });

  test.each(["GET", "HEAD"])("%s has the length in bytes, whatever the handler claims", async (method) => {
    expect((await send(method, "/length")).headers.get("content-length")).toBe("5");
  });

  test.each([
    [202, "0"],
    [204, null],
  ])("a bare %i has no type, and the length %s", async (status, length) => {
    const { headers } = await send("GET", `/status/${status}`);
    expect([headers.get("content-type"), headers.get("content-length")]).toEqual([null, length]);
  });

  test.each([
    ["within the limit", Buffer.from('"é"'), 200],
    ["past the limit", Buffer.from(`"${"a".repeat(30)}"`), 413],
    ["that is not UTF-8", Buffer.from([34, 0xe9, 34]), 400],
    ["that is empty", Buffer.alloc(0), 400],
  ])("a body %s gets the same answer with a length and in chunks", async (_what, body, status) => {
    const type = "Content-Type: application/json";
    const chunks = body.length > 0 ? `${body.length.toString(16)}\r\n${body.toString("latin1")}\r\n` : "";
    for (const request of [
      head("POST", "/small", type, `Content-Length: ${body.length}`) + body.toString("latin1"),
      `${head("POST", "/small", type, "Transfer-Encoding: chunked")}${chunks}0\r\n\r\n`,
    ]) {
      await (await dial(server.url, Buffer.from(request, "latin1"))).until(`HTTP/1.1 ${status}`);
    }
  });

  test("worker() gives env and a ctx whose work outlives the reply, or elsewhere an error that says why", async () => {
    const { status, text } = await send("GET", "/motd");
    if (runtime !== "workerd") {
      expect([status, (await seen()).errors.at(-1)]).toEqual([
        500,
        expect.stringContaining("worker() needs"),
      ]);
      return;
    }
    expect(text).toBe("Good morning");
    await eventually(async () => expect((await seen()).background).toEqual(["Good morning"]));
  });
});
