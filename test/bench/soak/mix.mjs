// The kinds of client. Each resolves to whether the server did what it should.
import { Agent } from "node:http";
import { gunzipSync } from "node:zlib";
import { open, raw, send } from "./client.mjs";
import { badSockets, goodSocket, stalledSockets } from "./sockets.mjs";

export const ASSET = Buffer.from(Array.from({ length: 200_000 }, (_, at) => at % 251));
/** Short, so that stalled clients are dropped within the run. */
export const TIMEOUTS = { headers: 1500, body: 1500, send: 1500 };

const JSON_TYPE = { "content-type": "application/json" };
const head = (line, ...headers) => [`${line} HTTP/1.1`, "Host: localhost", ...headers, "", ""].join("\r\n");
const post = (...headers) => head("POST /echo", "Content-Type: application/json", ...headers);
const answers = async (status, sent) => (await sent).startsWith(`HTTP/1.1 ${status}`);
const MALFORMED = ["/cars/100%", "/cars/%E9", "/%", "/files/%c0%ae", "/a b", "/\0"];

const good = [
  async (url, id, agent) => `${(await send(`${url}/cars/${id}`, { agent })).bytes}` === `{"id":${id}}`,
  async (url, id, agent) => `${(await send(`${url}/slow/${id}`, { agent })).bytes}` === `{"id":${id}}`,
  async (url, id, agent) => {
    const body = JSON.stringify({ id, text: "é".repeat(id % 5000) });
    return (
      `${(await send(`${url}/echo`, { agent, method: "POST", headers: JSON_TYPE, body })).bytes}` === body
    );
  },
  async (url, _id, agent) => (await send(`${url}/files/asset.bin`, { agent })).bytes.equals(ASSET),
  async (url, _id, agent) => {
    const { bytes } = await send(`${url}/text/2`, { agent, headers: { "accept-encoding": "gzip" } });
    return gunzipSync(bytes).equals(Buffer.alloc(2 ** 17).fill(1, 2 ** 16));
  },
];

/** Leaves at the first bytes of the reply. */
const leaves = (url, text) =>
  answers(
    200,
    raw(url, text, (socket) => socket.once("data", () => socket.destroy())),
  );

const bad = {
  "malformed URL": (url, id) =>
    answers(400, raw(url, head(`GET ${MALFORMED[id % MALFORMED.length]}`, "Connection: close"))),
  "oversized body": (url, id) => {
    const body = "x".repeat(300_000);
    const text =
      id % 2
        ? post("Connection: close", `Content-Length: ${body.length}`) + body
        : `${post("Connection: close", "Transfer-Encoding: chunked")}${body.length.toString(16)}\r\n${body}\r\n0\r\n\r\n`;
    return answers(413, raw(url, text));
  },
  "cut-off body": async (url, id) => {
    const cut = (socket) => (id % 2 ? socket.end() : socket.resetAndDestroy());
    return !(await answers(200, raw(url, `${post("Content-Length: 99")}[1]`, cut)));
  },
  "throwing handler": async (url, id, agent) =>
    (await send(`${url}/${id % 2 ? "throws" : "rejects"}`, { agent })).status === 500,
  "failing stream": (url) =>
    send(`${url}/failing`, { agent: false }).then(
      () => false,
      ({ code }) => code === "ECONNRESET",
    ),
  "client that leaves": (url, id) =>
    leaves(
      url,
      [head("GET /events"), head("GET /files/large.bin"), head("GET /files/large.bin").repeat(3)][id % 3],
    ),
};

const stalled = {
  "stalled headers": (url) => answers(408, raw(url, "GET /cars/1 HTTP/1.1\r\nHo")),
  "stalled body": (url) => answers(408, raw(url, `${post("Content-Length: 99")}[`)),
  "stalled reader": async (url) => {
    const response = await open(`${url}/files/large.bin`, { agent: false });
    await new Promise((resolve) => setTimeout(resolve, 2 * TIMEOUTS.send));
    // Had the server waited, the whole file would come now.
    return new Promise((resolve) =>
      response
        .on("error", () => {})
        .on("close", () => resolve(!response.complete))
        .resume(),
    );
  },
};

/** Runs every kind at once for `seconds`, and gives for each how many were sent and how many went wrong. */
export const mix = async (url, seconds) => {
  const agent = new Agent({ keepAlive: true });
  const [tally, until] = [{}, Date.now() + seconds * 1000];
  const repeat = async (kind, ask, pause) => {
    tally[kind] ??= { sent: 0, wrong: 0 };
    while (Date.now() < until) {
      if (!(await ask(url, tally[kind].sent++, agent).catch(console.error))) tally[kind].wrong++;
      if (pause) await new Promise((resolve) => setTimeout(resolve, pause));
    }
  };
  const times = (count, kinds, pause) =>
    kinds.flatMap(([kind, ask]) => Array.from({ length: count }, () => repeat(kind, ask, pause)));
  await Promise.all([
    ...times(
      3,
      good.map((ask) => ["good request", ask]),
    ),
    ...times(3, [["good socket", goodSocket]], 5),
    ...times(1, Object.entries({ ...bad, ...badSockets }), 5),
    ...times(5, Object.entries({ ...stalled, ...stalledSockets })),
  ]);
  agent.destroy();
  return tally;
};
