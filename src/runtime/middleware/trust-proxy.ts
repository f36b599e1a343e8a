import { badHeader, type ProxyOptions, proxyReader, type Vouched } from "../filter/built-in/proxies.js";
import { RejectionError } from "../http/rejection.js";
import type { Exchange } from "../http/request/exchange.js";
import { around, type Middleware } from "./middleware.js";
import { withScope } from "./provide.js";

// Some proxies name the scheme of a WebSocket, whose handshake is an HTTP request all the same.
const SCHEME = /^(?:http|ws)(s?)$/i;
const AUTHORITY = /^(?:[\w.~-]+|\[[0-9a-f:.]+\])(?::[0-9]*)?$/i;

/** Each proxy may append to a list or replace it. What stands before their entries is the client's. */
const outermostIn = (list: string | undefined, hops: number): string | undefined =>
  list?.split(",").slice(-hops)[0]?.trim();

/** The scheme and the host that the client asked for, as far as the proxies tell them. */
const originOf = (
  exchange: Exchange,
  { hops, elements }: Vouched,
  standard: boolean,
): (string | undefined)[] =>
  ["proto", "host"].map((name) => {
    const header = standard ? "forwarded" : `x-forwarded-${name}`;
    if (elements.includes(undefined)) throw new RejectionError(badHeader(header, "is malformed"));
    const value = standard
      ? elements.findLast((element) => element?.has(name))?.get(name)
      : outermostIn(exchange.header(header), hops);
    if (!value) return undefined;
    if (name === "proto" ? SCHEME.test(value) : AUTHORITY.test(value) && URL.canParse(`http://${value}`))
      return value;
    throw new RejectionError(
      badHeader(header, name === "proto" ? "must name http or https" : "must name a host"),
    );
  });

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
    const [scheme, host] = vouched.hops > 0 ? originOf(exchange, vouched, standard) : [];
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
