import { fork } from "node:child_process";
import { once } from "node:events";
import { request } from "node:http";
import { connect } from "node:net";

/** Starts the server in a process of its own, so that its memory is its own. */
export const startServer = async (dir, timeouts = {}) => {
  const args = [dir, JSON.stringify(timeouts)];
  const child = fork(new URL("server.mjs", import.meta.url), args, { execArgv: ["--expose-gc"] });
  const died = (code) => {
    throw new Error(`The server died with code ${code}`);
  };
  const [url] = await once(child.on("exit", died), "message");
  const ask = async (command) => {
    child.send(command);
    return (await once(child, "message"))[0];
  };
  return {
    url,
    read: () => ask("read"),
    close: () => ask("close"),
    stop: () => child.off("exit", died).kill(),
  };
};

/** Resolves to the response once its head has come. `body` is text or a stream. */
export const open = (url, { body, ...options } = {}) =>
  new Promise((resolve, reject) => {
    const outgoing = request(url, options, resolve).on("error", reject);
    if (body?.pipe) body.pipe(outgoing);
    else outgoing.end(body);
  });

export const send = async (url, options) => {
  const response = await open(url, options);
  return { status: response.statusCode, bytes: Buffer.concat(await response.toArray()) };
};

/** Writes `text` on a bare connection, lets `act` misbehave, and resolves to what came before it closed. */
export const raw = (url, text, act = () => {}) =>
  new Promise((resolve) => {
    let received = "";
    const socket = connect(Number(new URL(url).port), "127.0.0.1", () =>
      socket.write(text, () => act(socket)),
    );
    socket.setEncoding("latin1").on("error", () => {});
    socket.on("data", (chunk) => {
      if (received.length < 1000) received += chunk;
    });
    socket.on("close", () => resolve(received));
  });
