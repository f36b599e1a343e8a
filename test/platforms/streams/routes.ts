import {
  body,
  compress,
  GET,
  json,
  P,
  POST,
  path,
  router,
  sse,
  stream,
  unmatched,
} from "../../../dist/index.js";

const seen = { aborted: 0, cancelled: 0, abortedAfterReply: 0, uploads: 0 };
const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

async function* failing() {
  yield "part";
  await pause(50);
  throw new Error("The source failed");
}

async function* rows() {
  for (let row = 0; row < 200; row++) yield `${row},${"x".repeat(1000)}\n`;
}

export const routes = compress()(
  router()
    .with([GET, path("silent")], (_, req) => {
      req.signal.addEventListener("abort", () => seen.aborted++);
      return sse(new ReadableStream({ cancel: () => void seen.cancelled++ }), { ping: 50 });
    })
    .with([GET, path("whole")], (_, req) => {
      req.signal.addEventListener("abort", () => seen.abortedAfterReply++);
      return "whole";
    })
    .with([GET, path("failing")], failing)
    .with([GET, path("rows")], () => stream(rows(), { headers: { "content-type": "text/csv" } }))
    .with([GET, path("throws")], () => JSON.parse("secret"))
    .with([POST, path("upload")], body.json(), ({ body }) => json({ body, count: ++seen.uploads }))
    .with([GET, path("seen")], () => json(seen))
    .with(P._, unmatched)
    .exhaustive(),
);
