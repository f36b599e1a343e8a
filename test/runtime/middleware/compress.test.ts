import { randomBytes } from "node:crypto";
import { Readable } from "node:stream";
import { gunzipSync, inflateSync } from "node:zlib";
import { answerOf, compress, request, sse, stream, text } from "routecase";
import { describe, expect, test, vi } from "vitest";
import { adapters } from "../../support/adapters.ts";
import { settled } from "../../support/wire.ts";

const LONG = "é, again. ".repeat(500);
const TEXT = { headers: { "content-type": "text/csv" } };
const GZIP = { headers: { "accept-encoding": "gzip" } };

describe.each(adapters)("%s", (_name, client) => {
  const ask = async (reply, init = GZIP, method = "GET") =>
    (await client(compress()(reply)))(method, "/", init);

  test.each([
    ["gzip, deflate, br", "gzip", gunzipSync],
    ["gzip;q=0.5, deflate", "deflate", inflateSync],
    ["*", "gzip", gunzipSync],
    ["gzip;q=0", null, Buffer.from],
    ["br", null, Buffer.from],
    ["", null, Buffer.from],
  ])("Accept-Encoding %j gets %s", async (accepted, coding, decode) => {
    const { headers, bytes } = await ask(() => LONG, { headers: { "accept-encoding": accepted } });
    expect([headers.get("content-encoding"), headers.get("vary")]).toEqual([coding, "Accept-Encoding"]);
    expect([`${decode(bytes)}`, headers.get("content-length")]).toEqual([LONG, `${bytes.length}`]);
  });

  test("a stream loses its length and ranges, and its ETag becomes weak", async () => {
    const parts = Array.from({ length: 20 }, () => randomBytes(30_000).toString("hex"));
    const headers = { ...TEXT.headers, "content-length": "1200000", etag: '"v1"', "accept-ranges": "bytes" };
    const response = await ask(() => stream(Readable.from(parts), { headers }));
    expect(`${gunzipSync(response.bytes)}` === parts.join("")).toBe(true);
    expect(Object.keys(headers).map((name) => response.headers.get(name))).toEqual([
      "text/csv",
      null,
      'W/"v1"',
      null,
    ]);
  });

  test("HEAD gets the headers of GET", async () => {
    const [whole, bare] = [await ask(() => LONG), await ask(() => LONG, GZIP, "HEAD")];
    expect([bare.headers.get("content-length"), bare.text]).toEqual([`${whole.bytes.length}`, ""]);
  });

  test.each([
    ["a small body", () => "short"],
    ["an image", () => text(LONG, { headers: { "content-type": "image/png" } })],
    ["a range", () => text(LONG, 206)],
    ["no-transform", () => text(LONG, { headers: { "cache-control": "private, no-transform" } })],
    ["an event stream", () => sse(Readable.from([LONG]), { headers: { "cache-control": "no-store" } })],
    ["an encoded body", () => text(LONG, { headers: { "content-encoding": "br" } })],
  ])("%s is left alone", async (_what, reply) => {
    expect((await ask(reply)).text).toMatch(/short|é, again/);
  });
});

const readerOf = async (source) => {
  const routes = compress()(() => stream(new ReadableStream(source, { highWaterMark: 0 }), TEXT));
  return (await answerOf(routes(request("GET", "/", GZIP)))).body.getReader();
};

test("the source is read no faster than the client reads, and cancelled with it", async () => {
  const source = { pull: vi.fn((controller) => controller.enqueue(randomBytes(2 ** 16))), cancel: vi.fn() };
  const reader = await readerOf(source);
  for (let count = 0; count < 40; count++) await reader.read();
  expect(await settled(() => source.pull.mock.calls.length)).toBeLessThan(20);
  await reader.cancel();
  expect(source.cancel).toHaveBeenCalledOnce();
});

test("a source that fails fails the compressed stream", async () => {
  const reader = await readerOf({ pull: (controller) => controller.error(new Error("disk")) });
  await expect(reader.read()).rejects.toThrow("disk");
});

test("each chunk of a stream can be decoded as soon as its source pauses", async () => {
  const source = new TransformStream();
  const writer = source.writable.getWriter();
  const routes = compress()(() => stream(source.readable, { headers: { "content-type": "text/html" } }));
  const { body } = await answerOf(routes(request("GET", "/", GZIP)));
  const reader = body.pipeThrough(new DecompressionStream("gzip")).getReader();
  for (const part of ["<head>", "<p>late</p>"]) {
    void writer.write(part);
    expect(`${Buffer.from((await reader.read()).value)}`).toBe(part);
  }
  await writer.close();
  expect((await reader.read()).done).toBe(true);
});

test("small chunks that come at once are compressed together", async () => {
  const rows = Array.from({ length: 500 }, () => "the same row\n");
  const { body } = await answerOf(
    compress()(() => stream(Readable.from(rows), TEXT))(request("GET", "/", GZIP)),
  );
  expect((await new Response(body).arrayBuffer()).byteLength).toBeLessThan(500);
});
