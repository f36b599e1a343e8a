import type { IncomingMessage, ServerResponse } from "node:http";
import { cutOff } from "../../http/body-reader.js";
import type { Config } from "../../http/options.js";
import { refusal } from "../../http/rejection.js";
import { Incoming } from "../../http/req.js";
import type { Made, Source } from "../../http/source.js";
import { canonicalText } from "../../pattern/url.js";

const HOST = /^(?:[\w.~-]+|\[[0-9a-f:.]+\])(?::[0-9]*)?$/i;

export class NodeSource implements Source {
  declare readonly message: IncomingMessage;
  declare readonly response: ServerResponse;
  /** The path and query as sent. */
  declare readonly target: string;
  declare readonly search: string;
  declare readonly config: Config;
  declare made: Made | undefined;

  constructor(
    message: IncomingMessage,
    response: ServerResponse,
    target: string,
    search: string,
    config: Config,
  ) {
    this.message = message;
    this.response = response;
    this.target = target;
    this.search = search;
    this.config = config;
    this.made = undefined;
  }

  header(name: string): string | undefined {
    const value: unknown = this.message.headers[name];
    // Node's object has a prototype, so `constructor` finds a function.
    return typeof value === "string" ? value : Array.isArray(value) ? value.join(", ") : undefined;
  }

  url(): URL {
    const host = this.header("host") ?? "localhost";
    const whole = `${"encrypted" in this.message.socket ? "https" : "http"}://${host}${this.target}`;
    if (!HOST.test(host) || !URL.canParse(whole)) throw refusal(400, "The Host header is not a host name");
    return new URL(whole);
  }

  headers(): Headers {
    const headers = new Headers();
    for (const name of Object.keys(this.message.headers)) {
      // HTTP/2's pseudo-headers are no headers.
      if (!name.startsWith(":")) headers.set(name, this.header(name) ?? "");
    }
    return headers;
  }

  signal(): AbortSignal {
    const controller = new AbortController();
    const response = this.response;
    const abortIfCut = (): void => {
      if (!response.writableFinished) controller.abort();
    };
    if (response.destroyed) abortIfCut();
    else response.once("close", abortIfCut);
    return controller.signal;
  }

  pump(take: (chunk: Uint8Array) => boolean): Promise<boolean> {
    const message = this.message;
    if (message.readableEnded) return Promise.resolve(true);
    if (message.destroyed) return Promise.reject(cutOff());
    return new Promise((resolve, reject) => {
      const stop = (): void => void message.off("data", onData).off("end", onEnd).off("close", onClose);
      const onData = (chunk: Uint8Array): void => {
        if (take(chunk)) return;
        stop();
        message.pause();
        resolve(false);
      };
      const onEnd = (): void => resolve(true);
      const onClose = (): void => {
        if (!message.readableEnded) reject(cutOff());
      };
      message.on("data", onData).on("end", onEnd).on("close", onClose).resume();
    });
  }
}

const UNUSUAL = /^[^/]|[#\x80-\xff]/;

/** The origin form of a target that has a scheme and host, a fragment, or bytes that were not escaped. */
const originForm = (target: string): string => {
  const local = target
    .replace(/^[a-z]+:\/\/[^/?#\\]*|#.*/gi, "")
    .replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16)}`);
  return local.startsWith("/") ? local : `/${local}`;
};

export const fromNode = (message: IncomingMessage, response: ServerResponse, config: Config): Incoming => {
  const sent = message.url ?? "/";
  const target = UNUSUAL.test(sent) ? originForm(sent) : sent;
  const mark = target.indexOf("?");
  const source = new NodeSource(message, response, target, mark < 0 ? "" : target.slice(mark + 1), config);
  return new Incoming(
    message.method ?? "GET",
    canonicalText(mark < 0 ? target : target.slice(0, mark)),
    source,
  );
};
