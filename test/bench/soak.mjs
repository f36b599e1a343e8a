// Usage: node test/bench/soak.mjs [seconds]. It needs dist, stays on loopback, and exits 1 if a check fails.
import { mkdtempSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { Agent } from "node:http";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { Readable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { open, send, startServer } from "./soak/client.mjs";
import { ASSET, mix, TIMEOUTS } from "./soak/mix.mjs";
import { socketTo } from "./soak/sockets.mjs";

const seconds = Number(process.argv[2] ?? 30);
if (!(seconds > 0 && seconds <= 3600)) throw new RangeError("Give the seconds of mixed load, up to 3600");
const GIGABYTE = 2 ** 30;

const dir = mkdtempSync(join(tmpdir(), "routecase-soak-"));
process.on("exit", () => rmSync(dir, { recursive: true }));
writeFileSync(join(dir, "asset.bin"), ASSET);
writeFileSync(join(dir, "large.bin"), "");
truncateSync(join(dir, "large.bin"), GIGABYTE);
setTimeout(
  () => {
    throw new Error("The soak did not end in time");
  },
  (seconds + 300) * 1000,
).unref();

const mb = (bytes) => `${(bytes / 1e6).toFixed(1)} MB`;
const check = (holds, what, figure) => {
  console.log(`${holds ? "ok  " : "FAIL"} ${what.padEnd(26)} ${figure}`);
  if (!holds) process.exitCode = 1;
};

const mixedLoad = async () => {
  const server = await startServer(dir, TIMEOUTS);
  const atRest = () => sleep(1500).then(server.read);
  // The level is read after a first round, which compiles the code and grows the heap to its working size.
  await mix(server.url, 10);
  const before = await atRest();
  const tally = await mix(server.url, seconds);
  const after = await atRest();
  server.stop();
  for (const [kind, { sent, wrong }] of Object.entries(tally))
    check(sent > 0 && wrong === 0, kind, `${sent} sent, ${wrong} handled wrongly`);
  check(after.unexpectedErrors === 0, "unexpected errors", after.unexpectedErrors);
  check(after.sources === 0, "sources left open", after.sources);
  check(after.sockets === 0, "sockets left open", after.sockets);
  check(after.files <= before.files, "open files", `${before.files} before, ${after.files} after`);
  check(after.live <= before.live + 1e6, "live memory", `${mb(before.live)} before, ${mb(after.live)} after`);
  check(
    after.rss <= before.rss * 1.25,
    "resident memory",
    `${mb(before.rss)} before, ${mb(after.rss)} after`,
  );
};

const download = (target) => async (url) => {
  let size = 0;
  for await (const chunk of await open(url + target)) {
    // A pause, in which a server without back-pressure would buffer the rest.
    if (size === 0) await sleep(2000);
    size += chunk.length;
  }
  return size;
};

const upload = async (url) => {
  const body = Readable.from(Array(GIGABYTE / 2 ** 16).fill(Buffer.alloc(2 ** 16)));
  return Number(`${(await send(`${url}/upload`, { method: "PUT", body })).bytes}`);
};

const transfer = async (what, move) => {
  const server = await startServer(dir);
  const size = await move(server.url);
  const { peak } = await server.read();
  server.stop();
  check(size === GIGABYTE && peak < 150e6, what, `${size} bytes, peak resident memory ${mb(peak)}`);
};

const closeUnderLoad = async () => {
  const server = await startServer(dir);
  const agent = new Agent({ keepAlive: true });
  let answered = 0;
  const client = async (_, id) => {
    while (`${(await send(`${server.url}/slow/${id}`, { agent })).bytes}` === `{"id":${id}}`) answered++;
  };
  const clients = Promise.allSettled(Array.from({ length: 64 }, client));
  const sockets = await Promise.all(Array.from({ length: 64 }, () => socketTo(server.url)));
  await sleep(2000);
  const { accepted } = await server.close();
  const refused = (await clients).filter(({ reason }) => reason?.code === "ECONNREFUSED").length;
  server.stop();
  const figure = `${accepted} accepted, ${answered} answered; ${refused} of 64 clients then refused`;
  check(accepted > 0 && answered === accepted && refused === 64, "close() under load", figure);
  const told = (await Promise.all(sockets.map(({ closed }) => closed))).filter(
    (code) => code === 1001,
  ).length;
  check(told === 64, "close() with sockets", `${told} of 64 closed with 1001`);
};

console.log(`Node ${process.versions.node}, ${cpus().length} cores of ${cpus()[0].model}, ${seconds} s`);
await mixedLoad();
await transfer("download of a file", download("/files/large.bin"));
await transfer("download of a generator", download(`/chunks/${GIGABYTE / 2 ** 16}`));
await transfer("upload", upload);
await closeUnderLoad();
