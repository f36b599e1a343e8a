import { Readable } from "node:stream";
import { gzipSync } from "node:zlib";
import { answerOf, compress, secureHeaders } from "routecase";
import * as undici from "undici";
import { afterAll, describe, expect, test } from "vitest";
import { adapters, listen } from "../../../support/adapters.ts";
import { CONTENTS, codings, decoded, encoded, startUpstream } from "../../../support/upstream.ts";
import { dial } from "../../../support/wire.ts";

const upstream = await startUpstream();
afterAll(upstream.close);

const fetched = (req) => fetch(upstream.url + req.url.pathname + req.url.search);

describe.each(adapters)("%s", (_name, client) => {
  test.each(codings)("a fetched body in %s arrives with headers that fit it", async (coding) => {
    const send = await client(secureHeaders()(fetched));
    for (const [name, content] of Object.entries(CONTENTS)) {
      const response = await send("GET", `/${name}?coding=${encodeURIComponent(coding)}`);
      expect(decoded(response).equals(content), name).toBe(true);
      expect([null, `${response.bytes.length}`]).toContain(response.headers.get("content-length"));
    }
  });

  test.each(["gzip", "deflate", "br"])(
    "so does one in %s that was copied into a new Response",
    async (coding) => {
      const send = await client((req) => fetched(req).then((got) => new Response(got.body, got)));
      expect(decoded(await send("GET", `/text?coding=${coding}`)).equals(CONTENTS.text)).toBe(true);
    },
  );

  test.each(["gzip", "deflate", "br", "zstd"])("a Response that really is in %s stays so", async (coding) => {
    const bytes = encoded(CONTENTS.short, coding);
    const headers = { "content-encoding": coding };
    const byteByByte = () => Readable.toWeb(Readable.from([...bytes].map((byte) => Buffer.of(byte))));
    for (const body of [() => bytes, byteByByte]) {
      const response = await (await client(() => new Response(body(), { headers })))("GET", "/");
      expect([response.headers.get("content-encoding"), response.bytes]).toEqual([coding, bytes]);
    }
  });

  test("the upstream's hop-by-hop headers are dropped, and its cookies kept apart", async () => {
    const { headers } = await (await client(fetched))("GET", "/short?chunked");
    expect([headers.get("x-hop"), headers.get("connection")?.includes("Hop") ?? false]).toEqual([
      null,
      false,
    ]);
    expect(headers.getSetCookie()).toHaveLength(2);
  });

  const ponyfill = (body) => ({
    status: 201,
    headers: new Map([["X-A", "1"]]),
    body,
    arrayBuffer: async () => new TextEncoder().encode("é").buffer,
  });

  test.each([
    ["undici", () => new undici.Response("é", { status: 201, headers: { "x-a": "1" } })],
    ["a ponyfill with a Node stream", () => ponyfill(Readable.from(["é"]))],
    ["a ponyfill without streams", () => ponyfill(undefined)],
  ])("a Response of %s is sent", async (_kind, routes) => {
    const { status, headers, text } = await (await client(routes))("GET", "/");
    expect([status, headers.get("x-a"), text]).toEqual([201, "1", "é"]);
  });

  test("a Response that was made of a string has its length", async () => {
    const { headers } = await (await client(() => new Response("é")))("GET", "/");
    expect(headers.get("content-length")).toBe("2");
  });
});

test("an HTTP/1.0 client gets no chunk sizes", async () => {
  const wire = await dial((await listen(fetched)).url, "GET /short?chunked HTTP/1.0\r\n\r\n");
  expect(await wire.closed).toMatch(/\r\n\r\nok$/);
});

test("compress takes a fetched body for what it now is", async () => {
  const send = await adapters[0][1](compress()(fetched));
  const response = await send("GET", "/text?coding=br", { headers: { "accept-encoding": "gzip" } });
  expect([response.headers.get("content-encoding"), decoded(response).equals(CONTENTS.text)]).toEqual([
    "gzip",
    true,
  ]);
});

test("a gzip file that was compressed again for the way keeps its own layer", async () => {
  const file = gzipSync("archive");
  const { url } = await listen(
    () => new Response(gzipSync(file), { headers: { "content-encoding": "gzip" } }),
  );
  const answer = await answerOf(fetch(url));
  expect(answer.header("content-encoding")).toBeUndefined();
  expect(Buffer.from(await new Response(answer.body).arrayBuffer())).toEqual(file);
});

test("a Response's own Connection: close is meant for the client", async () => {
  expect((await answerOf(new Response("", { headers: { connection: "close" } }))).header("connection")).toBe(
    "close",
  );
});
