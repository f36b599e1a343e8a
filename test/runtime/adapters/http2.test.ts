import { once } from "node:events";
import { createServer } from "node:http2";
import { setTimeout as sleep } from "node:timers/promises";
import { toNodeListener } from "routecase/node";
import { expect, test, vi } from "vitest";
import { sendOn, sessionTo, start } from "../../support/adapters.ts";
import { eventually, gate } from "../../support/wire.ts";

const sessionOf = async (routes, options) =>
  sessionTo(await start(createServer(toNodeListener(routes, options))));
const textOf = async (stream) => (await stream.toArray()).join("");

test("the URL, the headers and a body without a length are read", async () => {
  const session = await sessionOf(async (req) => `${req.url} ${[...req.headers.keys()]} ${await req.text()}`);
  const stream = session.request({ ":method": "PUT", ":authority": "localhost:1", ":path": "/a", b: "1" });
  expect(await textOf(stream.end("hi"))).toBe("http://localhost:1/a b hi");
});

/** Resets a stream without ending its body first, which Node's own `close` would do. */
const RESETS = [
  ["an error", (stream) => stream.destroy(new Error("reset"))],
  ["no error", (stream) => stream.destroy()],
  ["a cancel", (_stream, controller) => controller.abort()],
  ["the loss of its connection", (stream) => stream.session.destroy()],
];
const READERS = [
  ["whole", (req) => req.text()],
  ["as a stream", (req) => new Response(req.stream()).text()],
  ["afterwards", (req) => once(req.signal, "abort").then(() => sleep(10).then(() => req.text()))],
];

test.each(RESETS.flatMap((reset) => READERS.map((reader) => [reset[0], reader[0], reset[1], reader[1]])))(
  "a body that is reset by %s, and read %s, does not pass for the whole",
  async (_how, _when, reset, read) => {
    const [entered, outcome, controller] = [gate(), gate(), new AbortController()];
    const session = await sessionOf(
      (req) =>
        entered.open() ??
        read(req)
          .then(outcome.open, outcome.open)
          .then(() => 204),
    );
    const stream = session.request({ ":method": "PUT" }, { signal: controller.signal }).on("error", () => {});
    stream.write("part");
    await entered.opened;
    reset(stream, controller);
    expect((await outcome.opened).message).toContain("cut off");
  },
);

test.each([{}, { "transfer-encoding": "chunked" }])(
  "reading the body after the reply fails: %j",
  async (headers) => {
    const seen = [];
    const session = await sessionOf((req) => seen.push(req) && 202);
    await sendOn(session, "PUT", "/", { headers, body: "lost" });
    await expect(seen[0].text()).rejects.toThrow("once the reply has been sent");
    await sendOn(session, "GET", "/");
    expect(await seen[1].text()).toBe("");
  },
);

test("after a 413 for a body that was read in part, the stream comes to its end", async () => {
  const stream = (await sessionOf((req) => req.text({ limit: 10 }))).request({ ":method": "PUT" });
  const closed = once(stream, "close");
  stream.end(Buffer.alloc(2 ** 20));
  expect(JSON.parse(await textOf(stream)).status).toBe(413);
  await closed;
});

test.each(["3", "9"])("a stream of 5 bytes that claims %s is cut", async (length) => {
  const onError = vi.fn();
  const session = await sessionOf(() => new Response("12345", { headers: { "content-length": length } }), {
    onError,
  });
  await expect(textOf(session.request())).rejects.toThrow();
  expect(onError.mock.calls[0][0].code).toBe("ERR_HTTP_CONTENT_LENGTH_MISMATCH");
});

test("a request that is cancelled aborts req.signal and cancels the source", async () => {
  const [cancel, signals] = [vi.fn(), []];
  const stream = (
    await sessionOf((req) => signals.push(req.signal) && new ReadableStream({ cancel }))
  ).request();
  await once(stream, "response");
  stream.close(8);
  await eventually(() => expect([signals[0].aborted, cancel.mock.calls.length]).toEqual([true, 1]));
});

test("a source that fails does not pass for the whole", async () => {
  async function* chunks() {
    yield "part";
    throw new Error("disk");
  }
  const onError = vi.fn();
  await expect(textOf((await sessionOf(chunks, { onError })).request())).rejects.toThrow(
    "NGHTTP2_INTERNAL_ERROR",
  );
  expect(onError.mock.calls.map(([error]) => error.message)).toEqual(["disk"]);
});
