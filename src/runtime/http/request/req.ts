import type { Path } from "../../../pattern/subject.js";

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
