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

const failAsCutOff = (error: unknown): never => {
  // A body that the program itself has used already is no fault of the client's.
  throw error instanceof TypeError && /already/i.test(error.message) ? error : cutOff();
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
    return request.bytes?.().catch(failAsCutOff);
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

export const fromFetch = (request: RequestLike, config: Config, extras: readonly unknown[]): InternalReq => {
  // Searches for one character, which cost a fraction of one regular expression.
  const whole = request.url;
  const hash = whole.indexOf("#");
  const url = hash < 0 ? whole : whole.slice(0, hash);
  const mark = url.indexOf("?");
  const end = mark < 0 ? url.length : mark;
  // Bun gives the path alone for a request without a Host header.
  const start = url.charCodeAt(0) === 47 ? 0 : url.indexOf("/", url.indexOf(":") + 3);
  const exchange = new FetchExchange(request, url.slice(end + 1), config, extras);
  return new InternalReq(request.method, canonicalText(start < 0 ? "" : url.slice(start, end)), exchange);
};
