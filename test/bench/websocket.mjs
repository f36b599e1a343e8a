// WebSockets under `serve` against bare ws, on loopback. Usage: node websocket.mjs [ROUNDS_PER_SET]
import assert from "node:assert/strict";
import { fork } from "node:child_process";
import { once } from "node:events";
import { connect } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { heading, ratios, spread } from "./lib/race.mjs";

/** Fresh processes for each set of rounds: how V8 happens to optimize one is luck that it keeps. */
const SETS = 3;
const IDLE = 5000;
const rounds = Number(process.argv[2] ?? 7);
const NAMES = ["routecase", "ws"];

const start = async (name) => {
  const child = fork(new URL("websocket/server.mjs", import.meta.url), [name], { execArgv: ["--expose-gc"] });
  const [port] = await once(child, "message");
  const memory = async () => child.send("read") && (await once(child, "message"))[0];
  return { name, port, memory, stop: () => child.disconnect() };
};

/** A bare connection, since a client library would be slower than either server. Its headers are a browser's. */
const open = async (port) => {
  const socket = connect({ port, host: "127.0.0.1", noDelay: true });
  const lines = [
    "GET /chat/lobby HTTP/1.1",
    `Host: 127.0.0.1:${port}`,
    `Origin: http://127.0.0.1:${port}`,
    "Connection: Upgrade",
    "Upgrade: websocket",
    "Pragma: no-cache",
    "Cache-Control: no-cache",
    "User-Agent: Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/140.0.0.0 Safari/537.36",
    "Accept-Encoding: gzip, deflate, br, zstd",
    "Accept-Language: en-US,en;q=0.9",
    "Sec-WebSocket-Version: 13",
    `Sec-WebSocket-Key: ${Buffer.from(crypto.getRandomValues(new Uint8Array(16))).toString("base64")}`,
    "Sec-WebSocket-Extensions: permessage-deflate; client_max_window_bits",
  ];
  socket.write(`${lines.join("\r\n")}\r\n\r\n`);
  assert.match(`${(await once(socket, "data"))[0]}`, /^HTTP\/1.1 101/);
  return socket;
};

const openMany = async (port, count) => {
  const sockets = [];
  while (sockets.length < count)
    sockets.push(...(await Promise.all(Array.from({ length: 50 }, () => open(port)))));
  return sockets;
};

const hangUp = (sockets) => {
  for (const socket of sockets) socket.destroy();
};

const PAYLOAD = Buffer.from('{"who":"ada","text":"a line of about the length that people type"}');
const MASK = [1, 2, 3, 4];

/** Echoes a second, with `depth` messages on their way on each of 50 sockets. */
const echoRate = async (port, { opcode, depth }) => {
  const masked = PAYLOAD.map((byte, at) => byte ^ MASK[at % 4]);
  const frame = Buffer.from([0x80 | opcode, 0x80 | PAYLOAD.length, ...MASK, ...masked]);
  const echo = Buffer.from([0x80 | opcode, PAYLOAD.length, ...PAYLOAD]);
  const batch = Buffer.concat(Array(depth).fill(frame));
  const sockets = await openMany(port, 50);
  let count = 0;
  for (const socket of sockets) {
    socket.write(frame);
    assert.deepEqual((await once(socket, "data"))[0], echo);
  }
  for (const socket of sockets) {
    let received = 0;
    socket.on("data", ({ length }) => {
      received += length;
      if (received < depth * echo.length) return;
      [received, count] = [0, count + depth];
      socket.write(batch);
    });
    socket.write(batch);
  }
  const began = performance.now();
  await sleep(500);
  hangUp(sockets);
  return (count * 1000) / (performance.now() - began);
};

const lists = () => ({ routecase: [], ws: [] });
const LOADS = {
  "text, one at a time": { opcode: 1, depth: 1 },
  "bytes, one at a time": { opcode: 2, depth: 1 },
  "text, four at a time": { opcode: 1, depth: 4 },
};
const rates = Object.fromEntries(Object.keys(LOADS).map((kind) => [kind, lists()]));
const memory = { resident: lists(), "resident, added": lists(), "heap and buffers, added": lists() };

for (let set = 0; set < SETS; set++) {
  const servers = await Promise.all(NAMES.map(start));
  for (const { name, port, memory: read } of servers) {
    // So that the code which the first socket loads is not counted as the sockets'.
    hangUp(await openMany(port, 50));
    const before = await read();
    const sockets = await openMany(port, IDLE);
    const after = await sleep(1000).then(read);
    hangUp(sockets);
    const live = ({ heapUsed, external }) => heapUsed + external;
    memory.resident[name].push(after.rss / 2 ** 20);
    memory["resident, added"][name].push((after.rss - before.rss) / 2 ** 20);
    memory["heap and buffers, added"][name].push((live(after) - live(before)) / 2 ** 20);
  }
  for (let round = -1; round < rounds; round++) {
    for (const [kind, load] of Object.entries(LOADS)) {
      for (const { name, port } of round % 2 ? servers : servers.toReversed()) {
        const rate = await echoRate(port, load);
        if (round >= 0) rates[kind][name].push(rate);
      }
    }
  }
  for (const { stop } of servers) stop();
}

const report = (measures, digits) => {
  for (const [what, { routecase, ws }] of Object.entries(measures)) {
    const figures = `routecase ${spread(routecase, digits)}, ws ${spread(ws, digits)}`;
    console.log(`${what.padEnd(24)} ${figures}; ours to it ${spread(ratios(routecase, ws), 2)}`);
  }
};
heading(`${IDLE} idle WebSockets, MB after a collection`);
report(memory, 1);
console.log("=> target: at most 1.25 of ws");
heading(`WebSocket echo of ${PAYLOAD.length} bytes, messages a second`);
report(rates, 0);
console.log("=> target: 0.9 of ws");
