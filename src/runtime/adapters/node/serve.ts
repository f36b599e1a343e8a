/// <reference types="node" preserve="true" />
import type { TlsOptions } from "node:tls";
import { checkedDelay } from "../../http/delay.js";
import type { Routes } from "../../http/reply/reply.js";
import type { Options } from "../../http/request/options.js";
import { checkRoutes } from "../../http/run-routes.js";
import { watchConnections } from "./connections.js";
import { createServer } from "./create-server.js";
import { drain } from "./drain.js";
import { NodeExchange, nodeConfigOf } from "./exchange.js";
import { listenOnPath, listenOnPort } from "./listen.js";
import { listenerOf } from "./listener.js";
import { keepTickShape } from "./tick-shape.js";
import { type Timeouts, timeoutsOf } from "./timeouts.js";
import { closeSockets, listenForUpgrades } from "./upgrades.js";

/**
 * Where and how `serve` listens.
 * @example const options: ServeOptions = { port: 443, hostname: "0.0.0.0", tls: { key, cert } };
 */
export interface ServeOptions extends Options {
  /** 3000 unless given; 0 picks a free one. */
  readonly port?: number;
  /** 127.0.0.1 unless given. */
  readonly hostname?: string;
  /** The file of a Unix socket to listen on, in place of a port. */
  readonly path?: string;
  /** Serves HTTPS: `key` and `cert`, and any other option of `node:tls`. */
  readonly tls?: TlsOptions;
  /** With `tls`, speaks HTTP/2 to the clients that can, and HTTP/1.1 to the rest. */
  readonly http2?: boolean;
  readonly timeouts?: Partial<Timeouts>;
}

/**
 * A server that is listening.
 * @example process.once("SIGTERM", () => server.close({ deadline: 20_000 }));
 */
export interface Server {
  /** Where it listens, such as `http://127.0.0.1:3000` or `unix:/run/app.sock`. */
  readonly url: string;
  /**
   * Stops listening, drops idle connections, ends event streams and WebSockets, and lets requests finish. What
   * is still open after `deadline` milliseconds, 5000 unless given, is cut.
   */
  close(options?: { readonly deadline?: number }): Promise<void>;
}

const checkOptions = ({ port, hostname, path, tls, http2 }: ServeOptions): void => {
  if (path !== undefined && (typeof path !== "string" || path === "" || port !== undefined || hostname)) {
    throw new TypeError(
      "The path option is the file of a Unix socket, and takes the place of port and hostname",
    );
  }
  if (http2 && !tls)
    throw new TypeError("The http2 option needs tls, since browsers speak HTTP/2 only over TLS");
  // Node would take text that is no number for the path of a socket file.
  if (port !== undefined && !(/^[0-9]+$/.test(`${port}`) && port <= 65535)) {
    throw new RangeError(`The port must be a whole number from 0 to 65535, not ${port}`);
  }
  if (tls && !(tls.key && tls.cert) && !tls.pfx && !tls.SNICallback) {
    throw new TypeError("The tls option needs a key and a cert");
  }
};

/**
 * Serves routes on Node, at a port or a Unix socket: over HTTP, or given `tls` over HTTPS and HTTP/2.
 * @example const { url, close } = await serve(routes, { port: 3000 });
 */
export const serve = async (routes: Routes<object>, options: ServeOptions = {}): Promise<Server> => {
  checkRoutes(routes, "serve");
  checkOptions(options);
  const { port = 3000, hostname, path, tls } = options;
  const timeouts = timeoutsOf(options.timeouts);
  const config = nodeConfigOf(options);
  const listener = listenerOf(routes, config, NodeExchange);
  keepTickShape();
  const server = createServer(options, timeouts, config);
  // Without the second, Node would send 100 Continue before the routes had had their say.
  server.on("request", listener).on("checkContinue", listener);
  const sockets = listenForUpgrades(server);
  config.endless.add(() => closeSockets(sockets));
  if (path) await listenOnPath(server, path);
  // Node would take an empty name for every interface.
  const url = path
    ? `unix:${path}`
    : `${tls ? "https" : "http"}://${await listenOnPort(server, hostname || "127.0.0.1", Number(port))}`;
  // A connection that could not be accepted, for want of file descriptors say, must not end the process.
  server.on("error", (error) => console.error(error));
  const open = watchConnections(server, timeouts);
  const force = (): void => {
    for (const socket of open.keys()) socket.destroy();
    for (const session of sockets.sessions) session.drop();
  };
  let closed: Promise<void> | undefined;
  const close: Server["close"] = async ({ deadline = 5000 } = {}) => {
    if (deadline !== 0) checkedDelay(deadline, "The deadline");
    closed ??= drain(server, open, config);
    const timer = Number.isFinite(deadline) ? setTimeout(force, deadline) : undefined;
    await closed;
    clearTimeout(timer);
  };
  return { url, close };
};
