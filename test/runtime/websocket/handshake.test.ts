import { setTimeout as sleep } from "node:timers/promises";
import * as routecase from "routecase";
import { describe, expect, test, vi } from "vitest";
import { adapters, listen, sendTo } from "../../support/adapters.ts";
import { frame, HANDSHAKE, handshake, open } from "../../support/websocket.ts";
import { dial, eventually, gate, head } from "../../support/wire.ts";

const { bearer, GET, match, mount, P, param, path, pipe, rest, unmatched, websocket } = routecase;
const echo = (more) => websocket({ message: (socket, data) => socket.send(data), ...more });
const signedIn = bearer(async (token) => token === "good" && "ada");
const chat = (req) =>
  match(req)
    .with([GET, path("chat", param.string("room"))], signedIn, ({ room, user }) =>
      websocket({ open: (socket) => socket.send(`${user} in ${room}`) }),
    )
    .with(P._, unmatched)
    .exhaustive();
const TOKEN = { authorization: "Bearer good" };

test("patterns, guards and mounts apply before the upgrade", async () => {
  const { url } = await listen((req) =>
    match(req)
      .with([GET, path("v1", rest())], mount(chat))
      .otherwise(() => 404),
  );
  expect(await (await open(`${url}/v1/chat/a%20b`, { headers: TOKEN })).next()).toBe("ada in a b");
  await expect(open(`${url}/v1/nowhere`)).rejects.toMatchObject({ status: 404 });
  const refused = await sendTo(url, "GET", "/v1/chat/a", { headers: HANDSHAKE });
  expect([refused.status, refused.json().title]).toEqual([401, "Unauthorized"]);
  expect(refused.headers.get("www-authenticate")).toMatch(/^Bearer/);
});

describe.each(adapters)("%s", (_name, client) => {
  test.each(["GET", "HEAD"])("a plain %s gets 426", async (method) => {
    expect((await (await client(chat))(method, "/chat/a", { headers: TOKEN })).status).toBe(426);
  });
});

test("a 426 names the upgrade, and closes the connection if the client asked for that", async () => {
  const wire = await dial((await listen(() => echo())).url, head("GET", "/", "Connection: close"));
  expect(await wire.closed).toMatch(/^HTTP\/1.1 426.*upgrade: websocket\r\nconnection: upgrade, close/s);
});

test.each([
  ["GET", { "sec-websocket-version": "8" }, 426],
  ["GET", { connection: "keep-alive" }, 426],
  ["POST", {}, 426],
  ["GET", { "sec-websocket-key": "short" }, 400],
  ["GET", { "sec-websocket-protocol": "a, a" }, 400],
  ["GET", { "sec-websocket-protocol": "a b" }, 400],
])("a %s with %j is a problem document with status %i", async (method, changed, status) => {
  const { url } = await listen(() => echo());
  expect((await sendTo(url, method, "/", { headers: { ...HANDSHAKE, ...changed } })).json().status).toBe(
    status,
  );
});

test("it passes through every built-in middleware, and keeps the headers that they add", async () => {
  const { compress, conditional, cors, logger, mapAnswer, middleware, provide, recover, requestId } =
    routecase;
  const statuses = [];
  const routes = pipe(
    async () => routecase.setCookie(routecase.setCookie(echo(), "a", "1"), "b", "2"),
    routecase.timeout(20),
    conditional(),
    compress(),
    provide(routecase.setting("size"), 1),
    recover(() => "page"),
    mapAnswer((answer) => answer.without("none").with({ headers: { name: "å" } })),
    middleware((_req, next) => next()),
    routecase.csrf(),
    cors({ origins: "*" }),
    routecase.secureHeaders(),
    requestId({ generate: () => "id" }),
    logger({ write: (_line, { status }) => statuses.push(status) }),
    routecase.trustProxy({ proxies: 1 }),
  );
  const { url } = await listen(routes, { timeouts: { idle: 20, send: 20, headers: 500, request: 500 } });
  const client = await open(url, { headers: { "accept-encoding": "gzip", "if-none-match": "*" } });
  expect(client.headers).toMatchObject({
    name: "å",
    "x-request-id": "id",
    "x-content-type-options": "nosniff",
    "access-control-allow-origin": "*",
    "set-cookie": [expect.stringMatching(/^a=1/), expect.stringMatching(/^b=2/)],
  });
  // No time-out applies to the open socket.
  client.socket.send(await sleep(700, "é"));
  expect(await client.next()).toBe("é");
  expect(await sendTo(url, "GET", "/")).toMatchObject({ status: 426, text: "page" });
  expect(statuses).toEqual([101, 426]);
});

test("middleware that answers in its place stops the upgrade", async () => {
  const opened = vi.fn();
  const { url } = await listen(
    routecase.mapAnswer((answer) => answer.with({ status: 403 }))(() => echo({ open: opened })),
  );
  await expect(open(url)).rejects.toMatchObject({ status: 403 });
  expect(opened).not.toHaveBeenCalled();
});

test.each([
  [undefined, "http://app.example", 101],
  [undefined, "https://app.example", 101],
  [undefined, "http://app.example:81", 403],
  [undefined, "http://app.example.other.example", 403],
  [undefined, "null", 403],
  [undefined, "", 403],
  [["https://other.example"], "https://other.example", 101],
  [["https://other.example"], "http://app.example", 101],
  ["https://other.example", "https://other", 403],
  [["https://other.example/"], "https://other.example", 500],
  ["*", "https://other.example", 101],
  [(origin) => origin.endsWith(".example"), "https://other.example", 101],
  [() => routecase.reject(403), "https://other.example", 403],
  [async () => false, "https://other.example", 500],
])("with origins %j, a page on %j gets %i", async (origins, origin, status) => {
  const { url } = await listen(() => echo({ origins }), { onError: () => {} });
  const opening = open(url, { headers: { host: "app.example", origin } });
  expect(
    await opening.then(
      () => 101,
      (refusal) => refusal.status,
    ),
  ).toBe(status);
});

test("behind a trusted proxy, the page's origin is compared with the host that the proxy reports", async () => {
  const headers = {
    origin: "https://app.example",
    "x-forwarded-host": "app.example",
    "x-forwarded-proto": "https",
  };
  const [trusting, plain] = [
    await listen(routecase.trustProxy({ proxies: 1 })(() => echo())),
    await listen(() => echo()),
  ];
  expect((await open(trusting.url, { headers })).socket.readyState).toBe(1);
  await expect(open(plain.url, { headers })).rejects.toMatchObject({ status: 403 });
});

test("a handshake has an empty body, before the upgrade and after it", async () => {
  const { url } = await listen(async (req) => {
    const before = req.segments[0] ? await req.text() : "";
    return websocket({ open: async (socket) => socket.send(`[${before}${await req.text()}]`) });
  });
  expect([await (await open(url)).next(), await (await open(`${url}/before`)).next()]).toEqual(["[]", "[]"]);
});

test("the subprotocol is the server's best among the client's", async () => {
  const { url } = await listen(() =>
    websocket({ protocols: ["v2", "v1"], open: (socket) => socket.send(socket.protocol) }),
  );
  const client = await open(url, { protocols: ["v0", "v1", "v2"] });
  expect([client.socket.protocol, await client.next()]).toEqual(["v2", "v2"]);
  expect(await (await open(url)).next()).toBe("");
  await expect(open(url, { protocols: ["v0"] })).rejects.toThrow("no subprotocol");
});

test.each([
  [() => {}, "takes an object"],
  [{ onMessage: () => {} }, 'no option "onMessage"'],
  [{ message: "text" }, "message as a function"],
  [{ limit: "1mb" }, "limit as a number"],
  [{ buffer: Number.NaN }, "buffer as a number"],
  [{ protocols: "chat" }, "list of names"],
  [{ ping: 0 }, "The ping must be"],
])("the options %j are refused", (options, message) => {
  expect(() => websocket(options)).toThrow(message);
});

test("frames that come with the handshake, or while a guard waits, are not lost", async () => {
  const [entered, go] = [gate(), gate()];
  const wire = await dial((await listen(() => entered.open() ?? go.opened)).url);
  wire.socket.write(Buffer.concat([Buffer.from(handshake("/")), frame("one")]));
  await entered.opened;
  wire.socket.write(frame("two"));
  go.open(await sleep(20, echo()));
  await wire.until("\x81\x03one\x81\x03two");
});

test("a handshake behind a request that is still being answered waits its turn", async () => {
  const { url } = await listen((req) => (req.segments[0] ? sleep(30, "first") : echo()));
  const wire = await dial(url, head("GET", "/slow") + handshake("/"));
  await wire.until("firstHTTP/1.1 101");
});

test.each(["end", "resetAndDestroy"])(
  "a client that leaves by %s while a guard waits opens nothing",
  async (how) => {
    const [entered, opened, onError, answered] = [gate(), vi.fn(), vi.fn(), vi.fn()];
    const routes = async (req) => {
      await new Promise((resolve) => entered.open(req.signal.addEventListener("abort", resolve)));
      answered();
      return echo({ open: opened });
    };
    const server = await listen(routes, { onError });
    const wire = await dial(server.url, handshake("/"));
    await entered.opened;
    wire.socket[how]();
    await eventually(() => expect(answered).toHaveBeenCalled());
    await server.close({ deadline: Number.POSITIVE_INFINITY });
    expect([opened.mock.calls, onError.mock.calls]).toEqual([[], []]);
  },
);

test("an upgrade that a route answers with a long stream gets all of it", async () => {
  async function* chunks() {
    for (let count = 0; count < 64; count++) yield new Uint8Array(2 ** 16);
  }
  const { url } = await listen(chunks);
  expect((await sendTo(url, "GET", "/", { headers: HANDSHAKE })).bytes.length).toBe(2 ** 22);
});

test("toFetch, on a runtime that cannot upgrade, says what to use", async () => {
  const onError = vi.fn();
  const handle = routecase.toFetch(() => echo(), { onError });
  expect((await handle(new Request("http://localhost/", { headers: HANDSHAKE }))).status).toBe(500);
  expect(onError.mock.calls[0][0].message).toContain("On Node, use serve");
});
