import type { BodyReader } from "./body-reader.js";
import type { Config } from "./options.js";

/** One request as an adapter received it. Every `Req` derived from the request shares it. */
export interface Exchange {
  readonly config: Config;
  /** The query string as sent, without its `?`. */
  readonly search: string;
  /** What a Fetch runtime passed after the request: Bun's server, Deno's connection, a Worker's bindings. */
  readonly extras?: readonly unknown[];
  /** The address at the other end of the connection, where the adapter itself knows it. */
  readonly peer?: string | undefined;
  /** Set inside a host server, where the routes may see the path below a prefix only. */
  readonly mounted?: boolean;
  /** What has been made on first use. */
  cache: RequestCache | undefined;
  /** A header's value, by its lower-case name. */
  header(name: string): string | undefined;
  url(): URL;
  headers(): Headers;
  signal(): AbortSignal;
  /** Hands chunks of the body to `take` until it returns false. Resolves to whether the body has ended. */
  pump(take: (chunk: Uint8Array) => boolean): Promise<boolean>;
}

export interface RequestCache {
  url?: URL;
  headers?: Headers;
  signal?: AbortSignal;
  query?: URLSearchParams;
  body?: BodyReader;
  requestId?: string;
  /** The request headers that a filter has chosen the answer by, for its `Vary`. */
  vary?: string;
}
