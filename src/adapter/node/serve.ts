import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import type { Options } from "../../http/options.js";
import type { Routes } from "../../http/reply.js";
import { toNodeListener } from "./listener.js";

export interface ServeOptions extends Options {
  /** 3000 unless given; 0 picks a free one. */
  readonly port?: number;
  /** 127.0.0.1 unless given. */
  readonly hostname?: string;
}

export interface Server {
  /** Where it listens, such as `http://127.0.0.1:3000`. */
  readonly url: string;
  close(): Promise<void>;
}

/**
 * Serves routes on `node:http`.
 * @example const { url, close } = await serve(routes, { port: 3000 });
 */
export const serve = async (routes: Routes<object>, options: ServeOptions = {}): Promise<Server> => {
  const { port = 3000, hostname = "127.0.0.1" } = options;
  const server = createServer(toNodeListener(routes, options));
  await new Promise<void>((resolve, reject) => server.once("error", reject).listen(port, hostname, resolve));
  const host = hostname.includes(":") ? `[${hostname}]` : hostname;
  return {
    url: `http://${host}:${(server.address() as AddressInfo).port}`,
    close: () => new Promise((resolve) => server.close(() => resolve())),
  };
};
