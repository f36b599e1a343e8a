import { createServer } from "node:http";
import express from "express";
import { websocket } from "routecase";
import { attachWebSockets, toExpress, toNodeListener } from "routecase/node";
import { describe, expect, test, vi } from "vitest";
import { WebSocketServer } from "ws";
import { listen, start } from "../../support/adapters.ts";
import { certificate } from "../../support/certificate.ts";
import { open } from "../../support/websocket.ts";
import { dial, head } from "../../support/wire.ts";

const routes = async (req) =>
  req.method === "POST"
    ? `got ${await req.text()} ${req.header("upgrade")}.`
    : websocket({ open: (socket) => socket.send("ours") });
const own = (options) => attachWebSockets(createServer(toNodeListener(routes)), options);

describe.each([
  ["serve", async () => (await listen(routes)).url],
  ["a server of one's own", () => start(own())],
  ["Express", () => start(attachWebSockets(createServer(express().use(toExpress(routes)))))],
])("on %s", (_name, begin) => {
  test("a socket opens", async () => {
    expect(await (await open(await begin())).next()).toBe("ours");
  });

  test.each(["h2c", "websocket"])(
    "a POST that offers %s keeps its body and its connection",
    async (protocol) => {
      const offer = [
        "Connection: Upgrade, HTTP2-Settings",
        `Upgrade: ${protocol}`,
        "HTTP2-Settings: AAMAAABk",
      ];
      const wire = await dial(await begin(), `${head("POST", "/", ...offer, "Content-Length: 2")}hi`);
      await wire.until(`got hi ${protocol}.`);
      wire.socket.write(head("POST", "/", ...offer, "Transfer-Encoding: chunked", "Expect: 100-continue"));
      await wire.until("100 Continue");
      wire.socket.write("4\r\nmore\r\n0\r\n\r\n");
      await wire.until(`got more ${protocol}.`);
    },
  );
});

test.each([false, true])(
  "a socket opens over TLS, with http2 %s, but not from a page without it",
  async (http2) => {
    const tls = certificate();
    const { url } = await listen(routes, { tls, http2 });
    const trust = { ca: tls.cert, servername: "localhost" };
    expect(await (await open(url, { ...trust, origin: url })).next()).toBe("ours");
    await expect(open(url, { ...trust, origin: url.replace("https", "http") })).rejects.toMatchObject({
      status: 403,
    });
  },
);

test("a server that does not listen for upgrades says what to call", async () => {
  const onError = vi.fn();
  await expect(open(await start(createServer(toNodeListener(routes, { onError }))))).rejects.toMatchObject({
    status: 500,
  });
  expect(onError.mock.calls[0][0].message).toContain("attachWebSockets(server)");
});

test("closing a server of one's own ends its sockets with 1001", async () => {
  const server = own();
  const client = await open(await start(server));
  await new Promise((resolve) => server.close(resolve));
  expect((await client.closed)[0]).toBe(1001);
});

test("a host's middleware runs first, and its headers reach the client", async () => {
  const app = express()
    .use("/closed", (_request, response) => response.sendStatus(401))
    .use((_request, response, next) => response.cookie("host", "1") && next())
    .use(toExpress(routes));
  const url = await start(attachWebSockets(createServer(app)));
  expect((await open(url)).headers["set-cookie"]).toEqual(["host=1; Path=/"]);
  await expect(open(`${url}/closed`)).rejects.toMatchObject({ status: 401 });
});

test("except leaves upgrades to another library", async () => {
  const theirs = ({ url }) => url === "/theirs";
  const library = new WebSocketServer({ noServer: true });
  const server = own({ except: theirs }).on("upgrade", (request, socket, first) => {
    if (theirs(request)) library.handleUpgrade(request, socket, first, (ws) => ws.send("theirs"));
  });
  const url = await start(server);
  expect([await (await open(`${url}/theirs`)).next(), await (await open(url)).next()]).toEqual([
    "theirs",
    "ours",
  ]);
});

test("attachWebSockets refuses an application, and a second call", () => {
  expect(() => attachWebSockets(express())).toThrow("takes a Node server");
  expect(() => attachWebSockets(own())).toThrow("already");
});
