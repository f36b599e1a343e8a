import { once } from "node:events";
import { request as httpRequest } from "node:http";
import { connect, createServer } from "node:http2";
import { toFetch } from "routecase";
import { serve, toNodeListener } from "routecase/node";
import { onTestFinished } from "vitest";

const received = (status, headers, bytes) => ({
  status,
  headers,
  bytes,
  text: bytes.toString(),
  json: () => JSON.parse(bytes.toString()),
});

/** Serves routes on a free loopback port until the test ends. */
export const listen = async (routes, options = {}) => {
  const server = await serve(routes, { port: 0, ...options });
  onTestFinished(() => server.close());
  return server;
};

/** Starts a server of the test's own on a free loopback port, until the test ends, and gives its URL. */
export const start = async (server) => {
  const sockets = new Set();
  server.on("connection", (socket) => sockets.add(socket)).listen(0, "127.0.0.1");
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  await once(server, "listening");
  return `http://127.0.0.1:${server.address().port}`;
};

/** An HTTP/2 connection that lasts until the test ends. */
export const sessionTo = (url, options) => {
  const session = connect(url, options).on("error", () => {});
  onTestFinished(() => session.destroy());
  return session;
};

/** One request on an HTTP/2 connection. A body is sent with its length, unless `transfer-encoding` is given. */
export const sendOn = async (session, method, target, { headers = {}, body } = {}) => {
  const named = Object.fromEntries(
    Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value]),
  );
  const { host, connection: _http1Only, "transfer-encoding": chunked, ...rest } = named;
  const length = body === undefined || chunked ? {} : { "content-length": Buffer.byteLength(body) };
  const pseudo = { ":method": method, ":path": target, ...(host && { ":authority": host }) };
  const stream = session.request({ ...pseudo, ...length, ...rest }, { endStream: body === undefined });
  if (body !== undefined) stream.end(body);
  const [[{ ":status": status }, , raw], chunks] = await Promise.all([
    once(stream, "response"),
    stream.toArray(),
  ]);
  const all = new Headers();
  for (let at = 2; at < raw.length; at += 2) all.append(raw[at], raw[at + 1]);
  return received(status, all, Buffer.concat(chunks));
};

/** One request on a connection of its own. Unlike `fetch`, it sends the target exactly as written. */
export const sendTo = (url, method, target, { headers = {}, body } = {}) =>
  new Promise((resolve, reject) => {
    const length = body === undefined ? {} : { "content-length": Buffer.byteLength(body) };
    const options = { method, path: target, headers: { ...length, ...headers }, agent: false };
    const outgoing = httpRequest(url, options, async (response) => {
      const all = new Headers();
      const raw = response.rawHeaders;
      for (let at = 0; at < raw.length; at += 2) all.append(raw[at], raw[at + 1]);
      response
        .toArray()
        .then((chunks) => resolve(received(response.statusCode, all, Buffer.concat(chunks))), reject);
    });
    outgoing.on("error", reject).end(body);
  });

const throughFetch = async (routes, options) => {
  const handle = toFetch(routes, options);
  return async (method, target, { headers, body } = {}) => {
    // As bytes, so that Fetch adds no Content-Type of its own.
    const init = { method, headers, body: body === undefined ? undefined : Buffer.from(body) };
    const response = await handle(new Request(`http://localhost${target}`, init));
    return received(response.status, response.headers, Buffer.from(await response.arrayBuffer()));
  };
};

const overSocket = async (routes, options) => {
  const { url } = await listen(routes, options);
  return (method, target, init) => sendTo(url, method, target, init);
};

const overHttp2 = async (routes, options) => {
  const session = sessionTo(await start(createServer(toNodeListener(routes, options))));
  return (method, target, init) => sendOn(session, method, target, init);
};

/** For `describe.each`: `const send = await client(routes, options)`, then `await send("GET", "/a", init)`. */
export const adapters = [
  ["through toFetch", throughFetch],
  ["over a socket", overSocket],
  ["over HTTP/2", overHttp2],
];
