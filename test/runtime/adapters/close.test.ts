import { Agent, get } from "node:http";
import { PassThrough } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { sse } from "routecase";
import { expect, test, vi } from "vitest";
import { listen, sendTo } from "../../support/adapters.ts";
import { dial, eventually, gate, head } from "../../support/wire.ts";

// With no deadline, a connection that is not released fails the test in place of being cut.
const PATIENTLY = { deadline: Number.POSITIVE_INFINITY };

test("an idle connection is dropped, a slow request finished and an event stream ended", async () => {
  const [entered, finish, cancel, signals] = [gate(), gate(), vi.fn(), []];
  const server = await listen((req) => {
    if (req.segments[0] === "events") return signals.push(req.signal) && sse(new ReadableStream({ cancel }));
    if (req.segments[0] !== "slow") return "quick";
    entered.open();
    return finish.opened;
  });
  const silent = await dial(server.url);
  const [idle, slow, events] = await Promise.all(
    ["/", "/slow", "/events"].map((target) => dial(server.url, head("GET", target))),
  );
  await Promise.all([idle.until("quick"), entered.opened, events.until("200 OK")]);

  const done = vi.fn();
  const closing = server.close(PATIENTLY).then(done);
  await Promise.all([idle.closed, silent.closed]);
  expect(await events.closed).toMatch(/\r\n0\r\n\r\n$/);
  expect([cancel.mock.calls.length, signals[0].aborted]).toEqual([1, true]);
  expect(done).not.toHaveBeenCalled();

  finish.open("finished");
  expect(await slow.closed).toMatch(/200 OK.*Connection: close.*finished$/s);
  await closing;
});

test.each([
  ["a download", "GET", (source) => source],
  ["events in reply to a POST, which no client asks for again,", "POST", sse],
])("%s may finish", async (_what, method, replyOf) => {
  const source = new PassThrough({ encoding: "utf8" });
  const server = await listen(() => replyOf(source));
  const wire = await dial(server.url, head(method, "/"));
  await wire.until("200 OK");
  const closing = server.close(PATIENTLY);
  source.end(await sleep(250, "the end"));
  expect(await wire.closed).toMatch(/the end\s+0\r\n\r\n$/);
  await closing;
});

test("a large reply that a slow client has not yet taken is not mistaken for an idle connection", async () => {
  const [size, entered] = [2 ** 25, gate()];
  const server = await listen(() => entered.open() ?? new Uint8Array(size));
  const wire = await dial(server.url, head("GET", "/"));
  wire.socket.pause();
  await entered.opened;
  const closing = server.close(PATIENTLY);
  await sleep(250);
  wire.socket.resume();
  expect((await wire.closed).length).toBeGreaterThan(size);
  await closing;
});

test("a request whose headers have begun is answered", async () => {
  const server = await listen((req) => `for ${req.segments}`);
  const wire = await dial(server.url, `${head("GET", "/a")}GET /b HTTP/1.1\r\n`);
  await wire.until("for a");
  const closing = server.close(PATIENTLY);
  wire.socket.write(await sleep(250, "Host: localhost\r\n\r\n"));
  expect(await wire.closed).toMatch(/for b$/);
  await closing;
});

test("what is open at the deadline is cut, and a second call may bring the deadline forward", async () => {
  const signals = [];
  const server = await listen((req) => new Promise(() => signals.push(req.signal)));
  const wire = await dial(server.url, head("GET", "/"));
  await eventually(() => expect(signals).toHaveLength(1));
  await Promise.all([server.close(PATIENTLY), server.close({ deadline: 20 })]);
  expect([await wire.closed, signals[0].aborted]).toEqual(["", true]);
});

test("under load, every request that reached a handler is answered", async () => {
  let [accepted, answered] = [0, 0];
  const server = await listen(() => sleep(accepted++ % 5, "ok"));
  const agent = new Agent({ keepAlive: true });
  const once = () =>
    new Promise((resolve, reject) => get(server.url, { agent }, resolve).on("error", reject));
  const client = async () => {
    while (`${await (await once()).toArray()}` === "ok") answered++;
  };
  const clients = Promise.allSettled(Array.from({ length: 10 }, client));
  await eventually(() => expect(answered).toBeGreaterThan(100));
  await server.close(PATIENTLY);
  await clients;
  expect(answered).toBe(accepted);
  await expect(sendTo(server.url, "GET", "/")).rejects.toMatchObject({ code: "ECONNREFUSED" });
});
