import type { IncomingMessage, ServerResponse } from "node:http";
import { rejectionError } from "../../http/rejection.js";
import type { HeaderList } from "../../http/reply/header-list.js";
import type { Exchange, RequestCache } from "../../http/request/exchange.js";
import { type Config, configOf, type Options } from "../../http/request/options.js";
import { onDeparture } from "./departure.js";
import { pumpMessage } from "./upload.js";

const HOST = /^(?:[\w.~-]+|\[[0-9a-f:.]+\])(?::[0-9]*)?$/i;

/** The options in force, and what a closing server shares with its requests. */
export interface NodeConfig extends Config {
  closing: boolean;
  /** Ends each open event stream. */
  readonly endless: Set<() => void>;
}

export const nodeConfigOf = (options?: Options): NodeConfig => ({
  ...configOf(options),
  closing: false,
  endless: new Set(),
});

export class NodeExchange implements Exchange {
  declare readonly message: IncomingMessage;
  declare readonly response: ServerResponse;
  /** The path and query as sent. */
  declare readonly target: string;
  declare readonly config: NodeConfig;
  declare cache: RequestCache | undefined;
  declare controller?: AbortController;

  constructor(message: IncomingMessage, response: ServerResponse, target: string, config: NodeConfig) {
    this.message = message;
    this.response = response;
    this.target = target;
    this.config = config;
    this.cache = undefined;
  }

  get search(): string {
    const mark = this.target.indexOf("?");
    return mark < 0 ? "" : this.target.slice(mark + 1);
  }

  get peer(): string | undefined {
    return this.message.socket.remoteAddress;
  }

  header(name: string): string | undefined {
    const value: unknown = this.message.headers[name];
    // Node's object has a prototype, so `constructor` finds a function.
    return typeof value === "string" ? value : Array.isArray(value) ? value.join(", ") : undefined;
  }

  url(): URL {
    const host = this.header("host") ?? this.header(":authority") ?? "localhost";
    const whole = `${"encrypted" in this.message.socket ? "https" : "http"}://${host}${this.target}`;
    if (!HOST.test(host) || !URL.canParse(whole))
      throw rejectionError(400, "The Host header is not a host name");
    return new URL(whole);
  }

  headers(): Headers {
    const headers = new Headers();
    for (const name of Object.keys(this.message.headers)) {
      const value = this.header(name);
      // HTTP/2's pseudo-headers are no headers.
      if (value !== undefined && !name.startsWith(":")) headers.set(name, value);
    }
    return headers;
  }

  signal(): AbortSignal {
    const controller = new AbortController();
    this.controller = controller;
    onDeparture(this.response, () => controller.abort());
    return controller.signal;
  }

  pump(take: (chunk: Uint8Array) => boolean): Promise<boolean> {
    return pumpMessage(this.message, this.response, take);
  }

  writeHead(status: number, list: HeaderList): void {
    this.response.writeHead(status, list as string[]);
  }
}
