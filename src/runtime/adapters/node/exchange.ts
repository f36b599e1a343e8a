import type { IncomingMessage, ServerResponse } from "node:http";
import { rejectionError } from "../../http/rejection.js";
import type { HeaderList } from "../../http/reply/header-list.js";
import type { Exchange, RequestCache } from "../../http/request/exchange.js";
import { type Config, configOf, type Options } from "../../http/request/options.js";
import { inviteBody } from "./continue.js";
import { onDeparture } from "./departure.js";
import { headerIn } from "./message.js";
import { setHeaders } from "./reply-head.js";
import { authorityIn, isAuthority, originForm } from "./target.js";
import { UPGRADED_RESPONSE, UpgradedMessage } from "./upgraded.js";
import { pumpMessage, readWhole } from "./upload.js";

/** The options in force, and what a closing server shares with its requests. */
export interface NodeConfig extends Config {
  closing: boolean;
  /** Each ends something that would not end by itself: an event stream, the WebSockets, the HTTP/2 sessions. */
  readonly endless: Set<() => void>;
}

export const nodeConfigOf = (options?: Options): NodeConfig => ({
  ...configOf(options),
  closing: false,
  endless: new Set(),
});

export class NodeExchange implements Exchange {
  declare message: IncomingMessage;
  declare response: ServerResponse;
  /** The path and query as sent. */
  declare readonly target: string;
  /** The target as sent, which may also have a scheme and a host. */
  declare readonly sent: string | undefined;
  declare readonly config: NodeConfig;
  declare cache: RequestCache | undefined;
  /** Set where the body is being read to its end, whatever the answer. */
  declare readsWhole: boolean;
  declare controller?: AbortController;

  constructor(
    message: IncomingMessage,
    response: ServerResponse,
    sent: string | undefined,
    config: NodeConfig,
  ) {
    this.message = message;
    this.response = response;
    this.target = originForm(sent);
    this.sent = sent;
    this.config = config;
    this.cache = undefined;
    this.readsWhole = false;
  }

  get search(): string {
    const mark = this.target.indexOf("?");
    return mark < 0 ? "" : this.target.slice(mark + 1);
  }

  get peer(): string | undefined {
    return this.message.socket?.remoteAddress;
  }

  header(name: string): string | undefined {
    if (name !== "host") return headerIn(this.message, name);
    // The target's authority wins over the Host header: RFC 9112, 3.2.2 and RFC 9113, 8.3.1.
    return authorityIn(this.sent) ?? headerIn(this.message, ":authority") ?? headerIn(this.message, "host");
  }

  url(): URL {
    const host = this.header("host") || "localhost";
    const secure = (this.message.socket as { encrypted?: boolean } | undefined)?.encrypted;
    const whole = `${secure ? "https" : "http"}://${host}${this.target}`;
    if (!isAuthority(host) || !URL.canParse(whole)) {
      throw rejectionError(400, "The Host header is not a host name");
    }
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
    onDeparture(this, () => controller.abort());
    return controller.signal;
  }

  pump(take: (chunk: Uint8Array) => boolean): Promise<boolean> {
    return pumpMessage(this.message, this.response, take);
  }

  whole(length: number): Promise<Uint8Array> | undefined {
    const { message, response } = this;
    if (length === 0 || message.httpVersionMajor !== 1 || response.writableEnded || message.destroyed)
      return undefined;
    inviteBody(message, response);
    this.readsWhole = true;
    return readWhole(message, response, length);
  }

  /** Lets go of all but the request's head, once its connection is a WebSocket's. That may stay open for days. */
  release(): void {
    const { controller, message } = this;
    if (controller) message.socket.once("close", controller.abort.bind(controller, undefined));
    this.message = new UpgradedMessage(message) as IncomingMessage;
    this.response = UPGRADED_RESPONSE;
  }

  writeHead(status: number, list: HeaderList): void {
    if (this.message.httpVersionMajor === 1) this.response.writeHead(status, list as string[]);
    else this.writeHeadByName(status, list);
  }

  /** Sends ASCII text with the head, which Node then writes in the encoding of the text: Latin-1, as it must be. */
  endWithAscii(text: string): void {
    const { response } = this;
    const { socket } = response;
    if (!socket || this.message.httpVersionMajor !== 1) return void response.end(text, "latin1");
    // `end(text)` adds an empty write, and two together take a path that is 7% of a small request on Node 20.
    socket.cork();
    response.write(text, "latin1");
    socket.uncork();
    response.end();
  }

  writeHeadByName(status: number, list: HeaderList): void {
    setHeaders(this.response, list, this.message.httpVersionMajor === 2);
    this.response.writeHead(status);
  }
}
