import { get } from "node:https";
import { setTimeout as sleep } from "node:timers/promises";
import { clientAddress, mapAnswer, match, P } from "routecase";
import { serve } from "routecase/node";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { listen, sendTo } from "../../support/adapters.ts";
import { certificate } from "../../support/certificate.ts";
import { dial, eventually, head } from "../../support/wire.ts";

const ok = () => "ok";

test.each([undefined, ""])("given the hostname %j it listens on loopback only", async (hostname) => {
  expect((await listen(ok, { hostname })).url).toMatch(/^http:\/\/127\.0\.0\.1:[1-9]\d*$/);
});

test("it serves on Node 22.2, which has no process.getBuiltinModule", async () => {
  const { getBuiltinModule } = process;
  onTestFinished(() => void Object.assign(process, { getBuiltinModule }));
  process.getBuiltinModule = undefined;
  expect((await sendTo((await listen(ok)).url, "GET", "/")).text).toBe("ok");
});

test("a port that is taken is said in plain words", async () => {
  const { port } = new URL((await listen(ok)).url);
  await expect(serve(ok, { port: Number(port) })).rejects.toMatchObject({
    message: `Cannot listen on 127.0.0.1:${port}: the port is already in use. Stop what is using it, or choose another port`,
    code: "EADDRINUSE",
  });
});

test.each([
  [{ port: Number.NaN }, "from 0 to 65535"],
  [{ port: "http" }, "from 0 to 65535"],
  [{ port: 70_000 }, "from 0 to 65535"],
  [{ tls: { key: "k" } }, "a key and a cert"],
  [{ http2: true }, "needs tls"],
  [{ timeouts: { header: 1 } }, 'no time-out "header"'],
  [{ timeouts: { body: 0 } }, '"body" must be'],
  [{ timeouts: { send: 2 ** 31 } }, '"send" must be'],
])("the options %j are refused", async (options, message) => {
  await expect(serve(ok, { port: 0, ...options })).rejects.toThrow(message);
});

test("with tls it serves HTTPS, and close() drops a handshake that never came", async () => {
  const tls = certificate();
  const routes = (req) =>
    match(req)
      .with(P._, clientAddress(), ({ address }) => `${req.url.protocol} ${address}`)
      .run();
  const server = await listen(routes, { tls });
  expect(server.url).toMatch(/^https:/);
  const silent = await dial(server.url);
  const response = await new Promise((resolve, reject) =>
    get(server.url, { ca: tls.cert, servername: "localhost" }, resolve).on("error", reject),
  );
  expect(`${Buffer.concat(await response.toArray())}`).toBe("https: 127.0.0.1");
  await server.close({ deadline: Number.POSITIVE_INFINITY });
  expect(await silent.closed).toBe("");
});

describe("time-outs", () => {
  test.each(["", "GET / HTTP/1.1\r\nHost: loc"])("a client that stops after %j is dropped", async (sent) => {
    const wire = await dial((await listen(ok, { timeouts: { headers: 100 } })).url, sent);
    expect(await wire.closed).toMatch(/^HTTP\/1.1 408/);
  });

  test("a body that stops arriving is a 408 that middleware sees", async () => {
    const routes = mapAnswer((answer) => answer.with({ headers: { seen: "yes" } }))((req) => req.text());
    const { url } = await listen(routes, { timeouts: { body: 100 } });
    const wire = await dial(url, `${head("PUT", "/", "Content-Length: 9")}abc`);
    expect(await wire.closed).toMatch(/^HTTP\/1.1 408.*seen: yes.*stopped arriving/s);
  });

  test("a body that trickles is bounded as a whole", async () => {
    const { url } = await listen((req) => req.text(), { timeouts: { request: 200 } });
    const wire = await dial(url, head("PUT", "/", "Content-Length: 99999"));
    const drip = setInterval(() => wire.socket.write("x"), 10);
    await wire.closed.finally(() => clearInterval(drip));
    expect(wire.text).not.toContain("200 OK");
  });

  test("a slow handler and a silent stream are not the client's fault", async () => {
    async function* slowly(req) {
      yield await sleep(200).then(() => req.text());
      yield await sleep(200, " and more");
    }
    const { url } = await listen(slowly, { timeouts: { body: 50, send: 50, idle: 50 } });
    const wire = await dial(url, `${head("PUT", "/", "Content-Length: 3", "Connection: close")}abc`);
    expect(await wire.closed).toMatch(/abc.* and more\r\n0\r\n\r\n$/s);
  });

  test("a client that stops reading is dropped, and the source cancelled", async () => {
    const source = { pull: (controller) => controller.enqueue(new Uint8Array(2 ** 16)), cancel: vi.fn() };
    const { url } = await listen(() => new ReadableStream(source), { timeouts: { send: 100 } });
    (await dial(url, head("GET", "/"))).socket.pause();
    await eventually(() => expect(source.cancel).toHaveBeenCalledOnce());
  });

  test("an idle connection is dropped", async () => {
    const wire = await dial((await listen(ok, { timeouts: { idle: 50 } })).url, head("GET", "/"));
    expect(await wire.closed).toMatch(/keep-alive.*ok$/s);
  });

  test("each can be turned off", async () => {
    const names = ["headers", "body", "request", "send", "idle"];
    const timeouts = Object.fromEntries(names.map((name) => [name, Number.POSITIVE_INFINITY]));
    expect(await (await fetch((await listen(ok, { timeouts })).url)).text()).toBe("ok");
  });
});
