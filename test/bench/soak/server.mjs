// The server under test. Its parent asks it for readings, and to close, over IPC.
import { readdirSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import {
  body,
  compress,
  cors,
  GET,
  json,
  P,
  POST,
  PUT,
  param,
  path,
  pipe,
  requestId,
  rest,
  router,
  sse,
  stream,
  timeout,
  unmatched,
  websocket,
} from "../../../dist/index.js";
import { files, serve } from "../../../dist/node.js";

const counts = { accepted: 0, sources: 0, sockets: 0, unexpectedErrors: 0 };
const PLANNED = "planned failure";
const CHUNK = 2 ** 16;

/** Counts a source as open until it has been ended or cancelled. */
async function* counted(source) {
  counts.sources++;
  try {
    yield* source;
  } finally {
    counts.sources--;
  }
}

function* chunks(count, fails = false) {
  for (let at = 0; at < count; at++) yield Buffer.alloc(CHUNK, at);
  if (fails) throw new Error(PLANNED);
}

async function* ticks(signal) {
  for (;;) yield await sleep(5, "tick", { signal });
}

const routes = router()
  .with([GET, path("cars", param.int("id"))], ({ id }) => json({ id }))
  .with([GET, path("slow", param.int("id"))], ({ id }) => sleep(counts.accepted++ % 20, json({ id })))
  .with([POST, path("echo")], body.json({ limit: 2 ** 16 }), ({ body }) => json(body))
  .with([GET, path("files", rest())], files(process.argv[2]))
  .with([GET, path("chunks", param.int("count"))], ({ count }) => counted(chunks(count)))
  .with([GET, path("text", param.int("count"))], ({ count }) =>
    stream(counted(chunks(count)), { headers: { "content-type": "text/plain" } }),
  )
  .with([GET, path("failing")], () => counted(chunks(2, true)))
  .with([GET, path("events")], (_, req) => sse(req, ({ signal }) => counted(ticks(signal))))
  .with([GET, path("socket")], () =>
    websocket({
      limit: CHUNK,
      buffer: CHUNK,
      ping: 1000,
      open: () => counts.sockets++,
      message: (socket, data) => {
        if (data === "throw") throw new Error(PLANNED);
        if (data !== "flood") return socket.send(data);
        while (socket.send(Buffer.alloc(CHUNK)));
      },
      close: () => counts.sockets--,
    }),
  )
  .with([GET, path("throws")], () => {
    throw new Error(PLANNED);
  })
  .with([GET, path("rejects")], () => Promise.reject(new Error(PLANNED)))
  .with([PUT, path("upload")], body.stream(), async ({ body }) => {
    let size = 0;
    for await (const chunk of body) size += chunk.length;
    return `${size}`;
  })
  .with(P._, unmatched)
  .exhaustive();

const server = await serve(pipe(routes, timeout(120_000), compress(), cors({ origins: "*" }), requestId()), {
  port: 0,
  timeouts: JSON.parse(process.argv[3]),
  onError: (error) => {
    if (error.message === PLANNED) return;
    counts.unexpectedErrors++;
    console.error(error);
  },
});

process.on("disconnect", () => process.exit());
process.on("message", async (command) => {
  if (command === "close") await server.close();
  const peak = process.resourceUsage().maxRSS * 1024;
  for (let round = 0; round < 3; round++) await sleep(50, globalThis.gc());
  const { rss, heapUsed, external } = process.memoryUsage();
  process.send({ ...counts, peak, rss, live: heapUsed + external, files: readdirSync("/dev/fd").length });
});
process.send(server.url);
