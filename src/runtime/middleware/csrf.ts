import { Rejection } from "../http/rejection.js";
import type { Req } from "../http/request/req.js";
import { around, type Middleware } from "./middleware.js";
import { originTest } from "./origins.js";

/**
 * Which other sites may send requests that change something.
 * @example const options: CsrfOptions = { origins: ["https://admin.example.com"] };
 */
export interface CsrfOptions {
  /** Trusted origins such as `https://app.example.com`, or a test, as for `cors`. */
  readonly origins?: string | readonly string[] | ((origin: string, req: Req) => boolean);
}

/** `https` always fits, since behind a proxy that ends TLS the server sees `http`. */
const namesHost = (origin: string, { host, protocol }: URL): boolean => {
  const scheme = origin.startsWith("https:") ? "https:" : protocol;
  // Through URL, which drops the port that is the scheme's default.
  return origin === new URL(`${scheme}//${host}`).origin;
};

/**
 * Refuses with 403 what a page of another origin makes a browser send, but for GET, HEAD and OPTIONS. It needs no
 * tokens: it reads `Sec-Fetch-Site`, or else `Origin`.
 * @example pipe(routes, csrf())
 */
export const csrf = (options: CsrfOptions = {}): Middleware => {
  const unknown = Object.keys(options).find((name) => name !== "origins");
  if (unknown !== undefined) throw new TypeError("csrf() takes the origins to trust as { origins: [...] }");
  const trusts = originTest(options.origins ?? [], "csrf()");
  return around((req, next) => {
    if (req[0] === "GET" || req[0] === "HEAD" || req[0] === "OPTIONS") return next();
    const site = req.exchange.header("sec-fetch-site");
    if (site === "same-origin" || site === "none") return next();
    const origin = req.exchange.header("origin");
    if (site === undefined && (origin === undefined || namesHost(origin, req.url))) return next();
    if (origin !== undefined && trusts(origin, req)) return next();
    return new Rejection(403, "The request comes from a page of another origin");
  });
};
