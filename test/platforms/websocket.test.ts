import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { html } from "routecase";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { listen, sendTo } from "../support/adapters.ts";
import { frame, HANDSHAKE, handshake, open } from "../support/websocket.ts";
import { dial, eventually } from "../support/wire.ts";
import { usingChromium } from "./browser.ts";
import { launch, runtimes } from "./launch.ts";

const visit = usingChromium();

/** In a page: sends text and bytes, asks the server to close, and gives all that happened. */
const converse = (url) =>
  new Promise((resolve) => {
    const socket = Object.assign(new WebSocket(url, ["v1", "v2"]), { binaryType: "arraybuffer" });
    const events = [];
    socket.onopen = () => {
      events.push(socket.protocol);
      for (const data of ["é😀", new Uint8Array([0, 255]), "close"]) socket.send(data);
    };
    socket.onmessage = ({ data }) => events.push(typeof data === "string" ? data : [...new Uint8Array(data)]);
    socket.onclose = ({ code, reason }) => resolve([...events, code, reason]);
  });

describe.each(runtimes)("on %s", (runtime) => {
  let server = null;
  beforeAll(async () => {
    server = await launch(runtime, "test/support/websocket-app");
  });
  afterAll(() => server?.stop());

  const connect = async (search = "", options = {}) => {
    const id = randomUUID();
    const saw = (expected) =>
      eventually(async () =>
        expect((await sendTo(server.url, "GET", `/seen/${id}`)).json()).toEqual(expected),
      );
    return Object.assign(await open(`${server.url}/echo?id=${id}${search}`, options), { saw });
  };

  test("a guard comes first, and its refusal is an ordinary answer", async () => {
    const client = await open(`${server.url}/chat/a`, { headers: { authorization: "Bearer good" } });
    expect(await client.next()).toBe("ada in a");
    const ask = async (target, headers) =>
      (await sendTo(server.url, "GET", target, { headers })).json().status;
    expect(await ask("/chat/a", HANDSHAKE)).toBe(401);
    expect(await ask("/echo", { ...HANDSHAKE, origin: "http://other.example" })).toBe(403);
    const plain = await sendTo(server.url, "GET", "/echo");
    // workerd takes that header off every response but a 101.
    expect([plain.status, plain.headers.get("upgrade")]).toEqual([
      426,
      runtime === "workerd" ? null : "websocket",
    ]);
  });

  test("the headers of middleware are kept, and its time-out leaves the socket alone", async () => {
    const client = await connect("", { origin: server.url, headers: { "x-request-id": "id" } });
    expect(client.headers).toMatchObject({
      "x-request-id": "id",
      "x-content-type-options": "nosniff",
      "access-control-allow-origin": "*",
      "set-cookie": [expect.stringMatching(/^a=1/), expect.stringMatching(/^b=2/)],
    });
    for (const data of await sleep(1100, ["é😀", "", Buffer.from([0, 255])])) client.socket.send(data);
    expect([await client.next(), await client.next(), await client.next()]).toEqual(["é😀", "", [0, 255]]);
  });

  test("the subprotocol is the server's best, and never one that it does not speak", async () => {
    const client = await connect("", { protocols: ["v0", "v1", "v2"] });
    client.socket.send("protocol");
    expect([client.socket.protocol, await client.next()]).toEqual(["v2", "protocol v2"]);
    await expect(connect("", { protocols: ["v0"] })).rejects.toThrow("no subprotocol");
  });

  test.each([
    ["text", (size) => "é".repeat(size / 2)],
    ["bytes", (size) => Buffer.alloc(size)],
  ])("1 MiB of %s passes, and more closes with 1009", async (_kind, make) => {
    const client = await connect();
    client.socket.send(make(2 ** 20));
    expect((await client.next()).length).toBe(make(2 ** 20).length);
    client.socket.send(make(2 ** 20 + 2));
    expect((await client.closed)[0]).toBe(1009);
    await client.saw([["close", 1009, "The message is too large"]]);
  });

  test.each([
    ["throw", "thrown"],
    ["reject", "rejected"],
  ])(
    "a callback made to %s goes to onError, which can read the request, and closes with 1011",
    async (command, message) => {
      const client = await connect();
      client.socket.send(command);
      expect((await client.closed)[0]).toBe(1011);
      await client.saw([
        ["error", message, "/echo", "websocket"],
        ["close", 1011, ""],
      ]);
    },
  );

  test.each([
    ["the server", (socket) => socket.send("close"), 4000, "bye"],
    ["the client", (socket) => socket.close(4001, "done"), 4001, "done"],
    ["the client, with no code", (socket) => socket.close(), 1005, ""],
  ])("a close by %s is clean, and reaches the callback", async (_who, leave, code, reason) => {
    const client = await connect();
    leave(client.socket);
    expect((await client.closed)[0]).toBeOneOf(code === 1005 ? [1005, 1000] : [code]);
    await client.saw([["close", code, reason]]);
  });

  test("req.signal, read in a callback, aborts when the socket closes", async () => {
    const client = await connect();
    client.socket.send("signal");
    expect(await client.next()).toBe("false");
    client.socket.close(1000);
    await client.saw(expect.arrayContaining([["aborted"]]));
  });

  test("a lost connection is 1006", async () => {
    const client = await connect();
    client.socket.terminate();
    await client.saw([["close", 1006, expect.any(String)]]);
  });

  // A Worker can neither send a ping nor see what is unsent.
  test.skipIf(runtime === "workerd")("pings find a dead peer, and leave a quiet one alone", async () => {
    const [dead, quiet] = [await connect("&ping=500", { autoPong: false }), await connect("&ping=500")];
    await dead.saw([["close", 1006, expect.any(String)]]);
    quiet.socket.send(await sleep(600, "alive"));
    expect(await quiet.next()).toBe("alive");
  });

  test.skipIf(runtime === "workerd")("a client that does not read is closed with 1008", async () => {
    const wire = await dial(server.url, handshake("/echo?id=slow"));
    await wire.until("101");
    wire.socket.pause().write(frame("flood"));
    await eventually(async () =>
      expect((await sendTo(server.url, "GET", "/seen/slow")).json()[0]?.[1]).toBe(1008),
    );
  });

  test("a browser can connect from the server's own pages, and from no other", async () => {
    const url = `${server.url.replace("http", "ws")}/echo`;
    const own = await visit(`${server.url}/seen/none`);
    expect(await own.evaluate(converse, url)).toEqual(["v2", "é😀", [0, 255], 4000, "bye"]);
    const other = await visit((await listen(() => html`<p>Another origin</p>`)).url);
    expect(await other.evaluate(converse, url)).toEqual([1006, ""]);
  });
});

test.each(["node", "bun", "deno"])(
  "in the chat example on %s, a line reaches another window as text",
  async (runtime) => {
    const chat = await launch(runtime, "examples/chat");
    onTestFinished(() => chat.stop());
    const enter = async (page, label, value) => {
      await page.getByLabel(label).fill(value);
      await page.getByLabel(label).press("Enter");
    };
    const shows = (page, selector, texts) =>
      eventually(async () => expect(await page.locator(selector).allTextContents()).toEqual(texts));
    const [ada, bob] = [await visit(chat.url), await visit(chat.url)];
    await enter(ada, "Your name", "ada");
    await shows(ada, "li", ["ada has joined"]);
    await enter(bob, "Your name", "<i>bob");
    await enter(bob, "Message", "<b>hi</b>");
    await shows(ada, "li", ["ada has joined", "<i>bob has joined", "<i>bob: <b>hi</b>"]);
    if (runtime !== "node") return;
    expect(await chat.stop("SIGTERM")).toBe(0);
    await shows(ada, "small", ["the server has stopped"]);
  },
);
