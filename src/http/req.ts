import { Path, segmentsIn } from "../pattern/subject.js";
import { BodyReader } from "./body-reader.js";
import { charsetOf, decodeText } from "./charset.js";
import { parseJson } from "./json-text.js";
import { type Rejection, refusal } from "./rejection.js";
import type { Made, Source } from "./source.js";

export interface BodyOptions {
  /** The most bytes to accept. */
  readonly limit?: number;
}

/**
 * A request. As a value to match it is `[method, path]`; everything else is made on first use.
 * A reader that meets a bad body throws, and the adapter answers with the 400, 413 or 415 that says why.
 * @example const routes = (req: Req) => `${req.method} ${req.url.pathname}`;
 */
export interface Req extends ReadonlyArray<string | Path> {
  readonly 0: string;
  readonly 1: Path;
  readonly length: 2;
  readonly method: string;
  /** The whole URL, also inside a mounted router. */
  readonly url: URL;
  /** The decoded segments of the path. Inside a mounted router, those that remain. */
  readonly segments: readonly string[];
  readonly query: URLSearchParams;
  readonly headers: Headers;
  /** Aborts when the client leaves before the reply is complete. */
  readonly signal: AbortSignal;
  /** One header, without building `headers`. */
  header(name: string): string | undefined;
  bytes(options?: BodyOptions): Promise<Uint8Array>;
  text(options?: BodyOptions): Promise<string>;
  json(options?: BodyOptions): Promise<unknown>;
  /** The body as it arrives. It has no limit unless given one, and can be read once. */
  stream(options?: BodyOptions): ReadableStream<Uint8Array>;
}

/** What the routers around a request have handed down. */
export interface Scope {
  /** The values of the enclosing mounts. */
  readonly outer?: object;
  readonly settings?: ReadonlyMap<object, unknown>;
}

/** Knows which methods the cases before the running one would have taken on this path. */
export interface Trail {
  allowed(req: Incoming): string[];
}

const TOP: Scope = {};

export const checkQueryKeys = ({ search, config }: Source): void => {
  const limit = config.limits.queryKeys;
  if (search.length > limit && search.split("&").filter(Boolean).length > limit) {
    throw refusal(400, `The query has more than the limit of ${limit} keys`);
  }
};

/** The one implementation of `Req`. It is a real array, since ts-pattern's tuple patterns need one. */
export class Incoming extends Array<string | Path> implements Req {
  declare readonly 0: string;
  declare readonly 1: Path;
  declare length: 2;
  declare readonly source: Source;
  declare readonly scope: Scope;
  /** Set, with `refused`, just before a handler runs: what `unmatched` explains a miss from. */
  declare trail: Trail | undefined;
  declare refused: Rejection | undefined;

  constructor(method: string, text: string | undefined, source: Source, scope: Scope = TOP) {
    super(method, new Path(text));
    this.source = source;
    this.scope = scope;
    this.trail = undefined;
    this.refused = undefined;
  }

  // So that `slice` and `map` give plain arrays. A static `Symbol.species` makes `new` ten times slower in V8.
  get ["constructor" as string](): unknown {
    return Array;
  }

  get made(): Made {
    this.source.made ??= {};
    return this.source.made;
  }

  get method(): string {
    return this[0];
  }

  get segments(): readonly string[] {
    return segmentsIn(this[1]);
  }

  get url(): URL {
    this.made.url ??= this.source.url();
    return this.made.url;
  }

  get query(): URLSearchParams {
    if (!this.made.query) checkQueryKeys(this.source);
    this.made.query ??= new URLSearchParams(`?${this.source.search}`);
    return this.made.query;
  }

  get headers(): Headers {
    this.made.headers ??= this.source.headers();
    return this.made.headers;
  }

  get signal(): AbortSignal {
    this.made.signal ??= this.source.signal();
    return this.made.signal;
  }

  get reader(): BodyReader {
    this.made.body ??= new BodyReader(this.source);
    return this.made.body;
  }

  header(name: string): string | undefined {
    return this.source.header(name.toLowerCase());
  }

  bytes(options?: BodyOptions): Promise<Uint8Array> {
    return this.reader.bytes(options?.limit ?? this.source.config.limits.body);
  }

  /** Refuses a compressed body, which a reader of text would only garble. */
  checkCoding(): void {
    const coding = this.source.header("content-encoding");
    if (coding && coding.toLowerCase() !== "identity") {
      throw refusal(415, `The Content-Encoding "${coding}" is not supported`);
    }
  }

  decode(bytes: Uint8Array): string {
    this.checkCoding();
    return decodeText(bytes, charsetOf(bytes, this.source.header("content-type")));
  }

  async text(options?: BodyOptions): Promise<string> {
    return this.decode(await this.bytes(options));
  }

  async json(options?: BodyOptions): Promise<unknown> {
    return parseJson(await this.text(options), this.source.config.limits.depth);
  }

  stream(options?: BodyOptions): ReadableStream<Uint8Array> {
    return this.reader.stream(options?.limit ?? Infinity);
  }

  /** What an error message or a log shows of a request: no header, query or body. */
  toJSON(): string {
    return `${this[0]} ${this.url.pathname}`;
  }
}

/** The inside of a `Req`. */
export const incoming = (req: unknown): Incoming => {
  if (req instanceof Incoming) return req;
  throw new TypeError("Expected a Req: one from an adapter, or from request()");
};
