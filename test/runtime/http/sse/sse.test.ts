import { EventEmitter, on } from "node:events";
import { Readable } from "node:stream";
import { sse } from "routecase";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { adapters, listen } from "../../../support/adapters.ts";
import { dial, eventually, head } from "../../../support/wire.ts";

const NO_PINGS = { ping: Number.POSITIVE_INFINITY };
const textOf = (...events) => new Response(sse(Readable.from(events), NO_PINGS).body).text();

test.each([
  ["hi", "data: hi\n\n"],
  ["", "data: \n\n"],
  [" a\n\nb\r\nc\rd", "data:  a\ndata: \ndata: b\ndata: c\ndata: d\n\n"],
  [{ event: "car", id: 0, retry: 10, data: { n: 1n } }, 'event: car\nid: 0\nretry: 10\ndata: {"n":"1"}\n\n'],
  [{ data: null }, "data: null\n\n"],
  [{ event: "tick" }, "event: tick\ndata: \n\n"],
  [{ retry: 500 }, "retry: 500\n\n"],
])("an event is written as the standard has it (%#)", async (event, expected) => {
  expect(await textOf(event)).toBe(expected);
});

test.each([
  [{ id: 1, model: "DS" }, "yield { data }"],
  [7, "yield { data }"],
  [{ retry: "1\n" }, "whole number"],
  [{ id: "a\0" }, "line break or NUL"],
])("%j is no event, and the error says why", async (event, message) => {
  await expect(textOf(event)).rejects.toThrow(message);
});

test("a source that is not iterable, and a ping that is no delay, are refused at once", () => {
  expect(() => sse(["a"])).toThrow("async iterable");
  expect(() => sse(Readable.from([]), { ping: 0 })).toThrow("The ping must be");
});

describe.each(adapters)("%s", (_name, client) => {
  test("the source is told Last-Event-ID, read as UTF-8, and the reply is not cached", async () => {
    const send = await client((req) =>
      sse(req, ({ lastEventId }) => Readable.from([`${lastEventId}`]), { ...NO_PINGS, headers: { a: "1" } }),
    );
    const first = await send("GET", "/");
    expect(first.text).toBe("data: undefined\n\n");
    expect(Object.fromEntries(first.headers)).toMatchObject({
      "content-type": "text/event-stream",
      "cache-control": "no-cache, no-transform",
      a: "1",
    });
    const headers = { "last-event-id": Buffer.from("é7").toString("latin1") };
    expect((await send("GET", "/", { headers })).text).toBe("data: é7\n\n");
  });
});

test("a silent stream is pinged, and when the client leaves its source stops without an error", async () => {
  const [bus, onError, signals] = [new EventEmitter(), vi.fn(), []];
  async function* news({ signal }) {
    for await (const [text] of on(bus, "news", { signal })) yield text;
  }
  const routes = (req) => signals.push(req.signal) && sse(req, news, { ping: 10 });
  const wire = await dial((await listen(routes, { onError })).url, head("GET", "/"));
  await wire.until(":\n\n\r\n3\r\n:\n\n");
  bus.emit("news", "late");
  await wire.until("data: late\n\n");
  expect([signals[0].aborted, bus.listenerCount("news")]).toEqual([false, 1]);
  wire.socket.destroy();
  await eventually(() => expect([signals[0].aborted, bus.listenerCount("news")]).toEqual([true, 0]));
  expect(onError).not.toHaveBeenCalled();
});

test("pings do not pile up unread, and no timer outlives the stream", async () => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const source = new Readable({ objectMode: true, read() {} });
  const reader = sse(source).body.getReader();
  const next = async () => Buffer.from((await reader.read()).value).toString();
  const first = next();
  await vi.advanceTimersByTimeAsync(600_000);
  source.push("a");
  await vi.advanceTimersByTimeAsync(0);
  expect([await first, await next(), await next()]).toEqual([":\n\n", ":\n\n", "data: a\n\n"]);
  const last = reader.read();
  await vi.advanceTimersByTimeAsync(0);
  expect(vi.getTimerCount()).toBe(1);
  await Promise.all([reader.cancel(), last]);
  expect(vi.getTimerCount()).toBe(0);
});
