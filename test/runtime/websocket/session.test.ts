import { setTimeout as sleep } from "node:timers/promises";
import { websocket } from "routecase";
import { expect, test, vi } from "vitest";
import { listen } from "../../support/adapters.ts";
import { frame, handshake, open } from "../../support/websocket.ts";
import { dial, eventually, gate } from "../../support/wire.ts";

/** Serves one kind of socket. `ended` resolves to the code and reason that its `close` callback got. */
const serving = async (options, serveOptions) => {
  const end = gate();
  const close = vi.fn((_socket, code, reason) => end.open([code, reason]));
  const server = await listen(() => websocket({ close, ...options }), serveOptions);
  return { ...server, ended: end.opened, onClose: close };
};
const echo = { message: (socket, data) => socket.send(data) };

test("text arrives as a string, and binary as bytes", async () => {
  const seen = [];
  const client = await open(
    (await serving({ message: (socket, data) => seen.push(data) && socket.send(data) })).url,
  );
  for (const data of ["é€😀", "", Buffer.from([0, 255])]) client.socket.send(data);
  expect([await client.next(), await client.next(), await client.next()]).toEqual(["é€😀", "", [0, 255]]);
  expect(seen).toStrictEqual(["é€😀", "", new Uint8Array([0, 255])]);
});

test("any kind of bytes can be sent, and no other value", async () => {
  const onError = vi.fn();
  const { buffer } = new Uint8Array([1, 2, 3]);
  const sendAll = (socket) => [buffer, new DataView(buffer, 1, 1), { a: 1 }].map((data) => socket.send(data));
  const client = await open((await serving({ open: sendAll }, { onError })).url);
  expect([await client.closed, client.messages]).toEqual([
    [1011, ""],
    [[1, 2, 3], [2]],
  ]);
  expect(onError.mock.calls[0][0].message).toContain("JSON.stringify");
});

test.each([
  [undefined, 2 ** 20],
  [10, 10],
])("with the limit %s, a message of %i bytes passes and one more closes with 1009", async (limit, size) => {
  const onError = vi.fn();
  const server = await serving(
    { limit, message: (socket, data) => socket.send(`${data.length}`) },
    { onError },
  );
  const client = await open(server.url);
  client.socket.send("é".repeat(size / 2));
  expect(await client.next()).toBe(`${size / 2}`);
  client.socket.send(Buffer.alloc(size), { fin: false });
  client.socket.send(Buffer.alloc(1));
  expect([(await client.closed)[0], (await server.ended)[0], onError.mock.calls]).toEqual([1009, 1009, []]);
});

test.each([
  ["text that is not UTF-8", frame("\xff"), 1007],
  ["an unknown opcode", frame("", 0x83), 1002],
])("%s closes the socket, and is no fault of the server", async (_what, bytes, code) => {
  const onError = vi.fn();
  const server = await serving(echo, { onError });
  const wire = await dial(server.url, handshake("/"));
  await wire.until("101");
  wire.socket.write(bytes);
  expect([(await server.ended)[0], onError.mock.calls]).toEqual([code, []]);
});

const secret = new Error("secret");
const throws = () => {
  throw secret;
};
test.each([
  ["open", throws],
  ["message", throws],
  ["open", () => Promise.reject(secret)],
  ["message", () => Promise.reject(secret)],
])("an error from %s goes to onError with the request, and closes with 1011", async (name, callback) => {
  const onError = vi.fn();
  const server = await serving({ [name]: callback }, { onError });
  const client = await open(`${server.url}/a?b=1`, { headers: { who: "ada" } });
  client.socket.send("hi");
  expect([await client.closed, await server.ended]).toEqual([
    [1011, ""],
    [1011, ""],
  ]);
  const [[error, req], ...more] = onError.mock.calls;
  expect([error, req.url.pathname, req.query.get("b"), req.headers.get("who"), more]).toEqual([
    secret,
    "/a",
    "1",
    "ada",
    [],
  ]);
});

test("an error from close goes to onError", async () => {
  const onError = vi.fn();
  (await open((await serving({ close: throws }, { onError })).url)).socket.close();
  await eventually(() => expect(onError.mock.calls[0]?.[0]).toBe(secret));
});

test.each([
  [(socket) => socket.close(4000, "bye"), [4000, "bye"]],
  [(socket) => socket.close(), [1005, ""]],
  [(socket) => socket.terminate(), [1006, ""]],
])("close gets the client's code and reason: %#", async (leave, expected) => {
  const server = await serving({});
  leave((await open(server.url)).socket);
  expect(await server.ended).toEqual(expected);
});

test("after the server has closed a socket, nothing more is sent or received", async () => {
  const sent = [];
  const server = await serving({
    message: (socket) => {
      expect(() => socket.close(1006)).toThrow("A close code is");
      expect(() => socket.close(1000, "é".repeat(62))).toThrow("123 bytes");
      sent.push(socket.send("last"), socket.close(4001, "done"), socket.send("lost"));
    },
  });
  const client = await open(server.url);
  client.socket.send("one");
  client.socket.send("two");
  expect([await client.closed, client.messages]).toEqual([[4001, "done"], ["last"]]);
  await server.close();
  expect([sent, server.onClose.mock.calls.length]).toEqual([[true, undefined, false], 1]);
});

test("pings find a dead peer, and leave a quiet one alone", async () => {
  const server = await serving({ ...echo, ping: 150 });
  const [dead, quiet] = await Promise.all([open(server.url, { autoPong: false }), open(server.url)]);
  expect([await server.ended, await dead.closed]).toEqual([
    [1006, ""],
    [1006, ""],
  ]);
  quiet.socket.send(await sleep(200, "alive"));
  expect(await quiet.next()).toBe("alive");
});

test("what waits for a slow reader is bounded, and all that was accepted reaches it", async () => {
  let [accepted, most] = [0, 0];
  const flood = async (socket) => {
    for (; socket.send(`${"x".repeat(2 ** 16)}`); accepted++) most = Math.max(most, socket.bufferedAmount);
  };
  const server = await serving({ buffer: 2 ** 18, open: flood });
  const client = await open(server.url);
  expect([(await server.ended)[0], (await client.closed)[0]]).toEqual([1008, 1008]);
  expect(client.messages.length).toBe(accepted);
  expect(most).toBeLessThan(2 ** 18 + 2 ** 17);
});

test("close() ends sockets with 1001, also one whose guard was still waiting", async () => {
  const [entered, go, codes] = [gate(), gate(), []];
  const reply = websocket({ close: (_socket, code) => codes.push(code) });
  const server = await listen((req) => (req.segments[0] ? (entered.open() ?? go.opened) : reply));
  const [first, second] = [await open(server.url), open(`${server.url}/late`)];
  await entered.opened;
  const closing = server.close({ deadline: Number.POSITIVE_INFINITY });
  go.open(reply);
  await closing;
  expect([(await first.closed)[0], (await (await second).closed)[0], codes]).toEqual([
    1001,
    1001,
    [1001, 1001],
  ]);
});

test("a client that does not answer the close is cut at the deadline", async () => {
  const server = await serving({}, { timeouts: { idle: 10 } });
  const wire = await dial(server.url, handshake("/"));
  await wire.until("101");
  await server.close({ deadline: 50 });
  expect((await wire.closed).slice(-4)).toBe("\x88\x02\x03\xe9");
});

test.each(["before", "after"])(
  "req.signal, read %s the upgrade, aborts when the socket closes",
  async (when) => {
    const signals = [];
    const { url } = await listen((req) => {
      if (when === "before") signals.push(req.signal);
      return websocket({ open: (socket) => signals.push(req.signal) && socket.send("open") });
    });
    const client = await open(url);
    await client.next();
    expect(signals[0].aborted).toBe(false);
    client.socket.close();
    await eventually(() => expect(signals[0].aborted).toBe(true));
  },
);
