import { canonicalText } from "../../../pattern/url.js";
import { ON_BUN, ON_DENO } from "../platform.js";
import { cutOff } from "./body-reader.js";
import type { Exchange, RequestCache } from "./exchange.js";
import { InternalReq } from "./internal-req.js";
import type { Config } from "./options.js";

/** A Fetch `Request`, or as much of one as a source reads. */
export type RequestLike = Pick<Request, "method" | "url" | "headers" | "signal" | "body">;

/** Past this, a reader costs little beside the bytes, and bounds what a body in tiny chunks takes up. */
const SMALL_BODY = 2 ** 14;

/** A body that the program itself has used already is no fault of the client's. */
const explained = (error: unknown): unknown =>
  error instanceof TypeError && /already/i.test(error.message) ? error : cutOff();

const failAsCutOff = (error: unknown): never => {
  throw explained(error);
};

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

  /** Bun and Deno read a body faster without a stream. Only a server, which passes `extras`, holds it to its length. */
  whole(length: number): Promise<Uint8Array> | undefined {
    const request = this.request as Request;
    if (length > SMALL_BODY || this.extras.length === 0 || !(ON_BUN || ON_DENO)) return undefined;
    return request.bytes?.();
  }

  explain(error: unknown): unknown {
    return explained(error);
  }

  async pump(take: (chunk: Uint8Array) => boolean): Promise<boolean> {
    this.#reader ??= this.request.body?.getReader();
    while (this.#reader) {
      const { done, value } = await this.#reader.read().catch(failAsCutOff);
      if (done) break;
      if (!take(value)) return false;
    }
    return true;
  }
}

const SLASH = 47;
const QUESTION = 63;
const HASH = 35;
const PERCENT = 37;
const DOT = 46;
const BACKSLASH = 92;

/** Where the path begins. Bun gives the path alone for a request without a Host header. */
const pathStart = (url: string): number => {
  if (url.charCodeAt(0) === SLASH) return 0;
  let at = 0;
  for (let slashes = 0; at < url.length; at++) {
    const char = url.charCodeAt(at);
    if (char === QUESTION || char === HASH || (char === SLASH && ++slashes === 3)) break;
  }
  return at;
};

export const fromFetch = (request: RequestLike, config: Config, extras: readonly unknown[]): InternalReq => {
  // Loops, since between two requests the engine's own searches drop out of the processor's caches.
  const { url } = request;
  const start = pathStart(url);
  let end = start;
  let last = 0;
  let isCanonical = true;
  for (; end < url.length; end++) {
    const char = url.charCodeAt(end);
    if (char === QUESTION || char === HASH) break;
    if (char === PERCENT || char === BACKSLASH || (char === DOT && last === SLASH)) isCanonical = false;
    last = char;
  }
  const hash = end < url.length ? url.indexOf("#", end) : -1;
  const path = url.slice(start, end);
  const exchange = new FetchExchange(
    request,
    url.slice(end + 1, hash < 0 ? url.length : hash),
    config,
    extras,
  );
  return new InternalReq(
    request.method,
    isCanonical && last !== SLASH ? path : canonicalText(path),
    exchange,
  );
};
