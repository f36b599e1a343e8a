import { BRAND, brand, type Marked } from "../../../pattern/brand.js";
import { Path, segmentsIn } from "../../../pattern/subject.js";
import { ON_BUN } from "../platform.js";
import { type Rejection, rejectionError } from "../rejection.js";
import { BodyReader, type Next, type Use } from "./body-reader.js";
import { charsetOf, decodeText } from "./charset.js";
import type { Exchange, RequestCache } from "./exchange.js";
import { codingOf, inflate } from "./inflate.js";
import { parseJson } from "./json-text.js";
import type { BodyOptions, Req } from "./req.js";
import { noteSent } from "./sent.js";

/** What the routers around a request have handed down. */
export interface Scope {
  /** The values of the enclosing mounts. */
  readonly outer?: object;
  readonly settings?: ReadonlyMap<object, unknown>;
  /** Inside a mount, the path of the whole request. */
  readonly top?: Path;
  /** Inside `trustProxy`, what the proxies say of the request. */
  readonly proxied?: {
    readonly address: string | Rejection | undefined;
    readonly host: string | undefined;
    url(): URL;
  };
}

/** Knows which methods the cases before the running one would have taken on this path. */
export interface MissTracker {
  allowed(req: InternalReq): string[];
}

const TOP: Scope = {};

const inflating =
  (coding: "gzip" | "deflate", limit: number): Use<Uint8Array> =>
  (bytes) =>
    inflate(bytes, coding, limit);

export const checkQueryKeys = ({ search, config }: Exchange): void => {
  const limit = config.limits.queryKeys;
  if (search.length > limit && search.split("&").filter(Boolean).length > limit) {
    throw rejectionError(400, `The query has more than the limit of ${limit} keys`);
  }
};

/** What `instanceof InternalReq` asks. Bun takes eight times as long to get here by that way. */
export const isReq = (value: unknown): value is InternalReq => (value as Marked)?.[BRAND] === "req";

/** The one implementation of `Req`. It is a real array, since ts-pattern's tuple patterns need one. */
export class InternalReq extends Array<string | Path> implements Req {
  declare readonly 0: string;
  declare readonly 1: Path;
  declare length: 2;
  declare readonly exchange: Exchange;
  declare readonly scope: Scope;
  /** Set, with `refused`, just before a handler runs: what `unmatched` explains a miss from. */
  declare missTracker: MissTracker | undefined;
  declare refused: Rejection | undefined;

  constructor(method: string, text: string | undefined, exchange: Exchange, scope: Scope = TOP) {
    // Each engine has a quick way for one of these only.
    if (ON_BUN) {
      super(2);
      (this as unknown[])[0] = method;
      (this as unknown[])[1] = new Path(text);
    } else super(method, new Path(text));
    this.exchange = exchange;
    this.scope = scope;
    this.missTracker = undefined;
    this.refused = undefined;
  }

  // So that `slice` and `map` give plain arrays. A static `Symbol.species` makes `new` ten times slower in V8.
  get ["constructor" as string](): unknown {
    return Array;
  }

  get cache(): RequestCache {
    this.exchange.cache ??= {};
    return this.exchange.cache;
  }

  get method(): string {
    return this[0];
  }

  get segments(): readonly string[] {
    return segmentsIn(this[1]);
  }

  get url(): URL {
    if (this.scope.proxied) return this.scope.proxied.url();
    this.cache.url ??= this.exchange.url();
    return this.cache.url;
  }

  get query(): URLSearchParams {
    if (!this.cache.query) checkQueryKeys(this.exchange);
    this.cache.query ??= new URLSearchParams(`?${this.exchange.search}`);
    return this.cache.query;
  }

  get headers(): Headers {
    this.cache.headers ??= this.exchange.headers();
    return this.cache.headers;
  }

  get signal(): AbortSignal {
    this.cache.signal ??= this.exchange.signal();
    return this.cache.signal;
  }

  get reader(): BodyReader {
    this.cache.body ??= new BodyReader(this.exchange);
    return this.cache.body;
  }

  header(name: string): string | undefined {
    return this.exchange.header(name.toLowerCase());
  }

  async bytes(options?: BodyOptions): Promise<Uint8Array> {
    return this.reader.read(options?.limit ?? this.exchange.config.limits.body, (bytes) => bytes);
  }

  /**
   * Hands `use` the bytes, inflated if they were compressed, in one step of the promise. The limit holds before
   * and after inflating.
   * @throws RejectionError where the headers alone refuse the body.
   */
  content<T, U = T>(
    limit: number,
    use: Use<T>,
    fail?: (thrown: unknown) => T,
    next?: Next<T, U>,
  ): Promise<U> {
    const coding = codingOf(this.exchange.header("content-encoding"));
    if (!coding) return this.reader.read(limit, use, fail, next);
    return this.reader.read(limit, inflating(coding, limit)).then(use).catch(fail).then(next);
  }

  async text(options?: BodyOptions): Promise<string> {
    return this.content(options?.limit ?? this.exchange.config.limits.body, (bytes) =>
      decodeText(bytes, charsetOf(bytes, this.exchange.header("content-type"))),
    );
  }

  async json(options?: BodyOptions): Promise<unknown> {
    const value = parseJson(await this.text(options), this.exchange.config.limits.depth);
    noteSent(this, value);
    return value;
  }

  stream(options?: BodyOptions): ReadableStream<Uint8Array> {
    return this.reader.stream(options?.limit ?? Infinity);
  }

  /** What an error message or a log shows of a request: no header, query or body. */
  toJSON(): string {
    return `${this[0]} ${this.url.pathname}`;
  }

  static {
    brand(InternalReq, "req", isReq);
  }
}

/** The inside of a `Req`. */
export const internalReq = (req: unknown): InternalReq => {
  if (isReq(req)) return req;
  throw new TypeError("Expected a Req: one from an adapter, or from request()");
};
