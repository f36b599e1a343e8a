import { badHeader, type ProxyOptions, proxyReader, type Vouched } from "../filter/built-in/proxies.js";
import { Rejection } from "../http/rejection.js";
import type { Exchange } from "../http/request/exchange.js";
import { around, type Middleware } from "./middleware.js";
import { withScope } from "./provide.js";

// Some proxies name the scheme of a WebSocket, whose handshake is an HTTP request all the same.
const SCHEME = /^(?:http|ws)(s?)$/i;
const AUTHORITY = /^(?:[\w.~-]+|\[[0-9a-f:.]+\])(?::[0-9]*)?$/i;

/** Each proxy may append to a list or replace it. What stands before their entries is the client's. */
const outermostIn = (list: string | undefined, hops: number): string | undefined =>
  list?.split(",").slice(-hops)[0]?.trim();

const isHost = (text: string): boolean => AUTHORITY.test(text) && URL.canParse(`http://${text}`);

/** The scheme and the host that the client asked for, as far as the proxies tell them. */
const originOf = (
  exchange: Exchange,
  { hops, elements }: Vouched,
  standard: boolean,
): Rejection | { scheme?: string; host?: string } => {
  if (hops === 0) return {};
  if (elements.includes(undefined)) return badHeader("forwarded", "is malformed");
  const headerFor = (name: string): string => (standard ? "forwarded" : `x-forwarded-${name}`);
  const told = (name: string): string | undefined =>
    (standard
      ? elements.findLast((element) => element?.has(name))?.get(name)
      : outermostIn(exchange.header(headerFor(name)), hops)) || undefined;
  const [scheme, host] = [told("proto"), told("host")];
  if (scheme && !SCHEME.test(scheme)) return badHeader(headerFor("proto"), "must name http or https");
  if (host && !isHost(host)) return badHeader(headerFor("host"), "must name a host");
  return { scheme, host };
};

/**
 * Takes the scheme, the host and the client's address from the headers of the proxies in front of the server, for
 * `req.url`, `host()` and `clientAddress()` in the wrapped routes.
 * @example pipe(routes, trustProxy({ proxies: 1 }))
 */
export const trustProxy = (options: ProxyOptions): Middleware => {
  const read = proxyReader(options, "trustProxy");
  const standard = options.header?.toLowerCase() === "forwarded";
  return around((req, next) => {
    const { exchange } = req;
    const vouched = read(exchange);
    const origin = originOf(exchange, vouched, standard);
    if (origin instanceof Rejection) return origin;
    const { scheme, host } = origin;
    let url: URL | undefined;
    const urlOf = (): URL => {
      const own = exchange.url();
      const protocol = scheme?.replace(SCHEME, "http$1:") ?? own.protocol;
      return new URL(`${protocol}//${host ?? own.host}${own.pathname}${own.search}`);
    };
    return next(
      withScope(req, { proxied: { address: vouched.address, host, url: () => (url ??= urlOf()) } }),
    );
  });
};
