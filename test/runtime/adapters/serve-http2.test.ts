import { once } from "node:events";
import { get } from "node:https";
import { setTimeout as sleep } from "node:timers/promises";
import { connect } from "node:tls";
import { clientAddress, match, P, sse } from "routecase";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { listen, sendOn, sessionTo } from "../../support/adapters.ts";
import { certificate } from "../../support/certificate.ts";
import { dial, eventually, gate, head } from "../../support/wire.ts";

const tls = certificate();
const TRUST = { ca: tls.cert, servername: "localhost" };
const ok = () => "ok";

const serving = async (routes, timeouts, options) => {
  const server = await listen(routes, { tls, http2: true, timeouts });
  return { ...server, session: sessionTo(server.url, { ...TRUST, ...options }) };
};
const closeOf = (emitter) => new Promise((resolve) => emitter.on("error", () => {}).on("close", resolve));
const overTls = (url, protocol, sent) => {
  const socket = connect({ ...TRUST, host: "127.0.0.1", port: new URL(url).port, ALPNProtocols: [protocol] });
  onTestFinished(() => void socket.destroy());
  let text = "";
  socket.on("data", (chunk) => {
    text += chunk;
  });
  socket.write(sent);
  return { socket, closed: closeOf(socket).then(() => text) };
};

test("it speaks HTTP/2 to the clients that can, and HTTP/1.1 to the rest", async () => {
  const { url, session } = await serving((req) =>
    match(req)
      .with(P._, clientAddress(), ({ address }) => `${req.url.protocol} ${address}`)
      .run(),
  );
  expect((await sendOn(session, "GET", "/")).text).toBe("https: 127.0.0.1");
  const response = await new Promise((resolve, reject) => get(url, TRUST, resolve).on("error", reject));
  expect([response.httpVersion, `${await response.toArray()}`]).toEqual(["1.1", "https: 127.0.0.1"]);
  expect(await overTls(url, "http/1.1", "GET / HTTP/1.1\r\n\r\n").closed).toMatch(/^HTTP\/1.1 400/);
});

describe("time-outs", () => {
  test("a client that never gets to a request is dropped, at any stage", async () => {
    const { url, session } = await serving(ok, { headers: 150 });
    const [http1, silent] = [overTls(url, "http/1.1", "GET / HT"), overTls(url, "h2", "")];
    await Promise.all([closeOf(session), (await dial(url)).closed, silent.closed, http1.closed]);
  });

  test("an idle connection is dropped, though it pings", async () => {
    const { url, session } = await serving(ok, { idle: 80 });
    const http1 = overTls(url, "http/1.1", head("GET", "/"));
    const closed = closeOf(session);
    await sendOn(session, "GET", "/");
    const pings = setInterval(() => session.destroyed || session.closed || session.ping(() => {}), 10);
    await closed.finally(() => clearInterval(pings));
    expect(await http1.closed).toMatch(/ok$/);
  });

  test("so is one whose client never closes its side", async () => {
    const server = await listen(ok, { tls, http2: true, timeouts: { headers: 150, idle: 50 } });
    const { port } = new URL(server.url);
    const socket = connect({ ...TRUST, host: "127.0.0.1", port, ALPNProtocols: ["h2"], allowHalfOpen: true });
    onTestFinished(() => void socket.destroy());
    await once(socket.on("error", () => {}).resume(), "end");
    await expect(server.close({ deadline: Number.POSITIVE_INFINITY })).resolves.toBeUndefined();
  });

  test("a body that stops arriving is a 408, and costs the other streams nothing", async () => {
    const { session } = await serving((req) => req.text(), { body: 200 });
    const [stalled, steady] = [session.request({ ":method": "PUT" }), session.request({ ":method": "PUT" })];
    stalled.write("abc");
    const drip = setInterval(() => steady.write("x"), 10);
    const [headers] = await once(stalled, "response");
    await sleep(100).finally(() => clearInterval(drip));
    expect([headers[":status"], `${await steady.end().toArray()}`]).toEqual([
      408,
      expect.stringMatching(/^x+$/),
    ]);
  });

  test("a body that trickles is bounded as a whole", async () => {
    const { session } = await serving((req) => req.text(), { request: 100 });
    const stream = session.request({ ":method": "PUT" }).on("error", () => {});
    const drip = setInterval(() => stream.writable && stream.write("x"), 10);
    const [headers] = await once(stream, "response").finally(() => clearInterval(drip));
    expect(headers[":status"]).toBe(408);
  });

  test("a slow handler and a silent stream are not the client's fault", async () => {
    async function* slowly(req) {
      yield await sleep(150).then(() => req.text());
      yield await sleep(150, " and more");
    }
    const { session } = await serving(slowly, { body: 50, send: 50, idle: 50, request: 5000 });
    expect((await sendOn(session, "PUT", "/", { body: "abc" })).text).toBe("abc and more");
  });

  test("a client that stops reading loses its stream, and the source is cancelled", async () => {
    const source = { pull: (controller) => controller.enqueue(new Uint8Array(2 ** 16)), cancel: vi.fn() };
    const { session } = await serving((req) => (req.segments[0] ? "ok" : new ReadableStream(source)), {
      send: 80,
    });
    const stream = session.request().on("error", () => {});
    await eventually(() => expect([source.cancel.mock.calls.length, stream.rstCode]).toEqual([1, 8]));
    expect((await sendOn(session, "GET", "/next")).text).toBe("ok");
  });

  test("a client that reads one large body slowly gets all of it", async () => {
    const { session } = await serving(() => new Uint8Array(2 ** 21), { send: 250 });
    let size = 0;
    for await (const chunk of session.request()) size += await sleep(chunk.length / 4000, chunk.length);
    expect(size).toBe(2 ** 21);
  });
});

test("close() drops idle connections, finishes a slow request and ends an event stream", async () => {
  const [entered, finish, cancel] = [gate(), gate(), vi.fn()];
  const server = await serving((req) => {
    if (req.segments[0] === "events") return sse(new ReadableStream({ cancel }));
    return req.segments[0] === "slow" ? (entered.open() ?? finish.opened) : "quick";
  });
  const [idle, http1] = [sessionTo(server.url, TRUST), overTls(server.url, "http/1.1", head("GET", "/"))];
  const [slow, events] = [
    sendOn(server.session, "GET", "/slow"),
    server.session.request({ ":path": "/events" }),
  ];
  await Promise.all([
    sendOn(idle, "GET", "/"),
    once(http1.socket, "data"),
    entered.opened,
    once(events, "response"),
  ]);

  const done = vi.fn();
  const closing = server.close({ deadline: Number.POSITIVE_INFINITY }).then(done);
  await Promise.all([closeOf(idle), http1.closed, events.toArray()]);
  expect([cancel.mock.calls.length, done.mock.calls.length]).toEqual([1, 0]);
  finish.open("finished");
  expect((await slow).text).toBe("finished");
  await closing;
});

test("what is open at the deadline is cut", async () => {
  const signals = [];
  const { session, close } = await serving((req) => new Promise(() => signals.push(req.signal)));
  const closed = closeOf(session.request());
  await eventually(() => expect(signals).toHaveLength(1));
  await Promise.all([close({ deadline: 20 }), closed]);
  expect(signals[0].aborted).toBe(true);
});
