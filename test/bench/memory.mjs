// The peak memory of a fresh server that gets one request of an awkward shape. Usage: node memory.mjs
import { fork } from "node:child_process";
import { once } from "node:events";
import { connect } from "node:net";
import { gzipSync } from "node:zlib";
import { heading } from "./lib/race.mjs";

const MIB = 2 ** 20;
const CEILING_MB = 150;
const FORM = "content-type: application/x-www-form-urlencoded";
const JSON_TYPE = "content-type: application/json";
const MULTIPART = "content-type: multipart/form-data; boundary=B";

const pairs = (make, most = Infinity) => {
  let text = "";
  for (let at = 0; at < most && text.length + make(at).length < MIB; at++) text += `${make(at)}&`;
  return text;
};
const upload = (size) =>
  `--B\r\nContent-Disposition: form-data; name=a; filename=a\r\n\r\n${"a".repeat(size)}\r\n--B--`;

const whole = (content) => [`content-length: ${Buffer.byteLength(content)}`, content];
const byteByByte = (text) => ["transfer-encoding: chunked", `${text.replace(/./gs, "1\r\n$&\r\n")}0\r\n\r\n`];

/** A name, the path, its headers, the body, and the status that it must get. */
const REQUESTS = [
  ["a small form", "form", FORM, () => whole("a=1"), 204],
  ["1 MiB of k1[999]=x&k2[999]=x", "form", FORM, () => whole(pairs((at) => `k${at}[999]=x`)), 413],
  ["20,000 of those keys", "form", FORM, () => whole(pairs((at) => `k${at}[999]=x`, 20_000)), 204],
  ["1 MiB of keys 128 deep", "form", FORM, () => whole(pairs((at) => `k${at}${".a".repeat(127)}=x`)), 413],
  [
    "19,000 blank rows with gaps, through a schema",
    "rows",
    FORM,
    () => whole(pairs((at) => `r[${at * 2}][n]=`, 19_000)),
    204,
  ],
  ["a form of 1 MiB of plus signs", "form", FORM, () => whole("a=%".padEnd(MIB, "+")), 204],
  [
    "4 MiB of multipart in chunks of one byte",
    "multipart",
    MULTIPART,
    () => byteByByte(upload(4 * MIB)),
    204,
  ],
  ["1 MiB of bytes in chunks of one byte", "bytes", FORM, () => byteByByte("a".repeat(MIB)), 204],
  [
    "JSON with a 1 MB key and 100 faults under it",
    "json",
    JSON_TYPE,
    () => whole(JSON.stringify({ ["k".repeat(1e6)]: Array(100).fill(0) })),
    422,
  ],
  [
    "1 MiB of JSON with a million faults",
    "cars",
    JSON_TYPE,
    () => whole(JSON.stringify(Array(340_000).fill({}))),
    422,
  ],
  [
    "gzip that inflates to 256 MiB",
    "json",
    `${JSON_TYPE}\r\ncontent-encoding: gzip`,
    () => whole(gzipSync(Buffer.alloc(256 * MIB))),
    413,
  ],
];

const measure = async (path, headers, [framing, content]) => {
  const server = fork(new URL("memory/server.mjs", import.meta.url), { execArgv: [] });
  const [port] = await once(server, "message");
  const start = performance.now();
  const socket = connect(Number(port), "127.0.0.1");
  socket.write(
    `POST /${path} HTTP/1.1\r\nhost: localhost\r\nconnection: close\r\n${headers}\r\n${framing}\r\n\r\n`,
  );
  socket.write(content);
  const answer = Buffer.concat(await socket.toArray()).toString();
  const ms = performance.now() - start;
  server.send("peak");
  const [peak] = await once(server, "message");
  server.disconnect();
  return { status: Number(answer.split(" ")[1]), size: answer.length, ms, peak };
};

heading("One request to a fresh server");
console.log(
  "| Request | Status | Bytes in the answer | ms | Peak resident MB |\n| --- | --- | --- | --- | --- |",
);
for (const [name, path, headers, make, expected] of REQUESTS) {
  const { status, size, ms, peak } = await measure(path, headers, make());
  if (status !== expected || peak > CEILING_MB) process.exitCode = 1;
  const over = peak > CEILING_MB ? `, over ${CEILING_MB}` : "";
  console.log(`| ${name} | ${status} | ${size} | ${ms.toFixed(0)} | ${peak.toFixed(0)}${over} |`);
}
