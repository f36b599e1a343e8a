/// <reference types="node" preserve="true" />
import type { TlsOptions } from "node:tls";
import { checkedDelay } from "../../http/delay.js";
import type { Routes } from "../../http/reply/reply.js";
import type { Options } from "../../http/request/options.js";
import { checkRoutes } from "../../http/run-routes.js";
import { builtIn } from "./built-in.js";
import { watchConnections } from "./connections.js";
import { drain } from "./drain.js";
import { NodeExchange, nodeConfigOf } from "./exchange.js";
import { listen } from "./listen.js";
import { listenerOf } from "./listener.js";
import { keepTickShape } from "./tick-shape.js";
import { nodeTimeouts, type Timeouts, timeoutsOf } from "./timeouts.js";

/**
 * Where and how `serve` listens.
 * @example const options: ServeOptions = { port: 443, hostname: "0.0.0.0", tls: { key, cert } };
 */
export interface ServeOptions extends Options {
  /** 3000 unless given; 0 picks a free one. */
  readonly port?: number;
  /** 127.0.0.1 unless given. */
  readonly hostname?: string;
  /** Serves HTTPS: `key` and `cert`, and any other option of `node:tls`. */
  readonly tls?: TlsOptions;
  readonly timeouts?: Partial<Timeouts>;
}

/**
 * A server that is listening.
 * @example process.once("SIGTERM", () => server.close({ deadline: 20_000 }));
 */
export interface Server {
  /** Where it listens, such as `http://127.0.0.1:3000`. */
  readonly url: string;
  /**
   * Stops listening, drops idle connections, ends event streams and lets requests finish. What is still open
   * after `deadline` milliseconds, 5000 unless given, is cut.
   */
  close(options?: { readonly deadline?: number }): Promise<void>;
}

const checkOptions = ({ port, tls }: ServeOptions): void => {
  // Node would take text that is no number for the path of a socket file.
  if (port !== undefined && !(/^[0-9]+$/.test(`${port}`) && port <= 65535)) {
    throw new RangeError(`The port must be a whole number from 0 to 65535, not ${port}`);
  }
  if (tls && !(tls.key && tls.cert) && !tls.pfx && !tls.SNICallback) {
    throw new TypeError("The tls option needs a key and a cert");
  }
};

/**
 * Serves routes on `node:http`, or on `node:https` given `tls`.
 * @example const { url, close } = await serve(routes, { port: 3000 });
 */
export const serve = async (routes: Routes<object>, options: ServeOptions = {}): Promise<Server> => {
  checkRoutes(routes, "serve");
  checkOptions(options);
  const { port = 3000, hostname, tls } = options;
  const timeouts = timeoutsOf(options.timeouts);
  const config = nodeConfigOf(options);
  const listener = listenerOf(routes, config, NodeExchange);
  keepTickShape();
  const server = tls
    ? builtIn("node:https").createServer({ ...nodeTimeouts(timeouts), ...tls }, listener)
    : builtIn("node:http").createServer(nodeTimeouts(timeouts), listener);
  // Node would send 100 Continue before the routes had had their say.
  server.on("checkContinue", listener);
  // Node would take an empty name for every interface.
  const address = await listen(server, hostname || "127.0.0.1", port);
  // A connection that could not be accepted, for want of file descriptors say, must not end the process.
  server.on("error", (error) => console.error(error));
  const open = watchConnections(server, timeouts);
  const force = (): void => {
    for (const socket of open.keys()) socket.destroy();
  };
  let closed: Promise<void> | undefined;
  const close: Server["close"] = async ({ deadline = 5000 } = {}) => {
    if (deadline !== 0) checkedDelay(deadline, "The deadline");
    closed ??= drain(server, open, config);
    const timer = Number.isFinite(deadline) ? setTimeout(force, deadline) : undefined;
    await closed;
    clearTimeout(timer);
  };
  return { url: `${tls ? "https" : "http"}://${address}`, close };
};
