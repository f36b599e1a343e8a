import { request as httpRequest } from "node:http";
import { toFetch } from "routecase";
import { serve } from "routecase/node";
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

/** For `describe.each`: `const send = await client(routes, options)`, then `await send("GET", "/a", init)`. */
export const adapters = [
  ["through toFetch", throughFetch],
  ["over a socket", overSocket],
];
