import type { BodyInit, HeadersInit } from "../fetch-types.js";
import { fromFetch } from "./fetch-exchange.js";
import { configOf, type Options } from "./options.js";
import type { Req } from "./req.js";

export interface RequestOptions extends Options {
  readonly headers?: HeadersInit;
  readonly body?: BodyInit | null;
  /** A value to send as the body, with `Content-Type: application/json`. */
  readonly json?: unknown;
  readonly signal?: AbortSignal;
  /** The address that the request comes from: 127.0.0.1 unless given. */
  readonly address?: string;
}

/**
 * Builds a `Req`, so that routes can be tested by calling them. `url` is a path or a whole URL.
 * @example const answer = await answerOf(routes(request("GET", "/cars/7")));
 */
export const request = (method: string, url: string | URL, init: RequestOptions = {}): Req => {
  const whole = String(url).startsWith("/") ? `http://localhost${url}` : url;
  if (!URL.canParse(whole))
    throw new TypeError(`request() takes a path that starts with "/", or a URL: ${url}`);
  // A Response encodes every kind of body and names its type, and unlike a Request takes any method.
  const carrier =
    init.json === undefined
      ? new Response(init.body, { headers: init.headers })
      : Response.json(init.json, { headers: init.headers });
  return fromFetch(
    {
      method,
      url: new URL(whole).href,
      headers: carrier.headers,
      body: carrier.body,
      signal: init.signal ?? new AbortController().signal,
    },
    configOf(init),
    [{ remoteAddr: { hostname: init.address ?? "127.0.0.1" } }],
  );
};
