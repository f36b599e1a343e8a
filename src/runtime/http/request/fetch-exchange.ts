import { canonicalText } from "../../../pattern/url.js";
import { cutOff } from "./body-reader.js";
import type { Exchange, RequestCache } from "./exchange.js";
import { InternalReq } from "./internal-req.js";
import type { Config } from "./options.js";

/** A Fetch `Request`, or as much of one as a source reads. */
export type RequestLike = Pick<Request, "method" | "url" | "headers" | "signal" | "body">;

export class FetchExchange implements Exchange {
  declare readonly request: RequestLike;
  declare readonly search: string;
  declare readonly config: Config;
  declare readonly extras: readonly unknown[];
  declare cache: RequestCache | undefined;
  #reader: ReadableStreamDefaultReader<Uint8Array> | undefined;

  constructor(request: RequestLike, search: string, config: Config, extras: readonly unknown[]) {
    this.request = request;
    this.search = search;
    this.config = config;
    this.extras = extras;
    this.cache = undefined;
  }

  header(name: string): string | undefined {
    return this.request.headers.get(name) ?? undefined;
  }

  url(): URL {
    return new URL(this.request.url);
  }

  headers(): Headers {
    return this.request.headers;
  }

  signal(): AbortSignal {
    return this.request.signal;
  }

  async pump(take: (chunk: Uint8Array) => boolean): Promise<boolean> {
    this.#reader ??= this.request.body?.getReader();
    while (this.#reader) {
      const { done, value } = await this.#reader.read().catch(() => Promise.reject(cutOff()));
      if (done) break;
      if (!take(value)) return false;
    }
    return true;
  }
}

const URL_PARTS = /^[^/]*\/\/[^/?#]*([^?#]*)\??([^#]*)/;

export const fromFetch = (request: RequestLike, config: Config, extras: readonly unknown[]): InternalReq => {
  const [, pathname = "", search = ""] = URL_PARTS.exec(request.url) ?? [];
  return new InternalReq(
    request.method,
    canonicalText(pathname),
    new FetchExchange(request, search, config, extras),
  );
};
