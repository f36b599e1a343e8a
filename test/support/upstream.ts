import { once } from "node:events";
import { createServer } from "node:http";
import {
  brotliCompressSync,
  brotliDecompressSync,
  deflateSync,
  gunzipSync,
  gzipSync,
  inflateSync,
} from "node:zlib";

export const CONTENTS = {
  text: Buffer.from("é, and again. ".repeat(20_000)),
  short: Buffer.from("ok"),
  binary: Buffer.from(Array.from({ length: 5000 }, (_, at) => (at * at) % 251)),
};

/** One frame of raw blocks (RFC 8878), since Node 20 has no zstd. */
const ZSTD_HEAD = Buffer.from([0x28, 0xb5, 0x2f, 0xfd, 0x00, 0x58]);
const BLOCK = 2 ** 16;

const zstd = (bytes) => {
  const parts = [ZSTD_HEAD];
  for (let at = 0; at < bytes.length; at += BLOCK) {
    const block = bytes.subarray(at, at + BLOCK);
    const head = Buffer.alloc(3);
    head.writeUIntLE(block.length * 8 + Number(at + BLOCK >= bytes.length), 0, 3);
    parts.push(head, block);
  }
  return Buffer.concat(parts);
};

const unzstd = (bytes) => {
  if (!bytes.subarray(0, ZSTD_HEAD.length).equals(ZSTD_HEAD)) throw new Error("This is not zstd");
  const blocks = [];
  for (let at = ZSTD_HEAD.length; at < bytes.length; at += BLOCK + 3)
    blocks.push(bytes.subarray(at + 3, at + 3 + BLOCK));
  return Buffer.concat(blocks);
};

const reversed = (bytes) => Buffer.from(bytes).reverse();

const CODINGS = {
  identity: [Buffer.from, Buffer.from],
  gzip: [gzipSync, gunzipSync],
  "x-gzip": [gzipSync, gunzipSync],
  deflate: [deflateSync, inflateSync],
  br: [(bytes) => brotliCompressSync(bytes, { params: { 1: 4 } }), brotliDecompressSync],
  zstd: [zstd, unzstd],
  "x-reversed": [reversed, reversed],
};

export const codings = [...Object.keys(CODINGS), "GZIP", "gzip, br", "br, gzip"];

const stepsOf = (coding) =>
  coding
    .toLowerCase()
    .split(", ")
    .map((name) => CODINGS[name]);

export const encoded = (bytes, coding) => stepsOf(coding).reduce((done, [encode]) => encode(done), bytes);

/** What a client makes of a response, by its `Content-Encoding`. */
export const decoded = ({ bytes, headers }) =>
  stepsOf(headers.get("content-encoding") ?? "identity").reduceRight(
    (done, [, decode]) => decode(done),
    bytes,
  );

/** A server that sends `/CONTENT?coding=CODING`, with its length unless `chunked` is there too. */
export const startUpstream = async () => {
  const server = createServer((message, response) => {
    const { pathname, searchParams } = new URL(message.url, "http://localhost");
    const coding = searchParams.get("coding") ?? "identity";
    const body = encoded(CONTENTS[pathname.slice(1)], coding);
    response.writeHead(200, {
      "content-type": pathname === "/binary" ? "application/octet-stream" : "text/plain; charset=utf-8",
      "content-encoding": coding,
      "set-cookie": ["a=1; Expires=Wed, 21 Oct 2099 07:28:00 GMT", "b=2"],
      connection: "keep-alive, X-Hop",
      "x-hop": "1",
      ...(!searchParams.has("chunked") && { "content-length": body.length }),
    });
    response.end(body);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const close = () => server.close().closeAllConnections();
  return { url: `http://127.0.0.1:${server.address().port}`, close };
};
