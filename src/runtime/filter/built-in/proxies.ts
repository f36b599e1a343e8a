import { Rejection } from "../../http/rejection.js";
import { addressIn, peerOf } from "../../http/request/address.js";
import type { Exchange } from "../../http/request/exchange.js";
import { type ForwardedElement, forwardedElements } from "../../http/request/forwarded.js";

/**
 * What stands in front of the server.
 * @example const behindOne: ProxyOptions = { proxies: 1 };
 */
export interface ProxyOptions {
  /** How many proxies there are, or a test for their addresses. */
  readonly proxies: number | ((address: string) => boolean);
  /** The header that they append to: `x-forwarded-for` unless given. `forwarded` is read as RFC 7239. */
  readonly header?: string;
}

/** What the proxies vouch for. */
export interface Vouched {
  /** `undefined` where the runtime does not tell it, and a 400 where a proxy gave something else. */
  readonly address: string | Rejection | undefined;
  /** How many proxies the request is known to have passed. */
  readonly hops: number;
  /** Under RFC 7239, their elements, the nearest first. */
  readonly elements: readonly (ForwardedElement | undefined)[];
}

export const badHeader = (field: string, detail: string): Rejection =>
  new Rejection(400, `The header ${JSON.stringify(field)} ${detail}`, {
    errors: [{ in: "header", field, detail }],
  });

/** Checks the options, and gives the function that follows a request back through the proxies. */
export const proxyReader = (options: ProxyOptions, caller: string): ((exchange: Exchange) => Vouched) => {
  const proxies = options?.proxies;
  if (typeof proxies !== "function" && !(Number.isInteger(proxies) && proxies >= 0)) {
    throw new TypeError(`${caller}() takes proxies as their number, or as a test for their addresses`);
  }
  const header = options.header?.toLowerCase() ?? "x-forwarded-for";
  const isProxy = (address: string | undefined, hop: number): boolean =>
    typeof proxies === "number" ? hop < proxies : address !== undefined && proxies(address) === true;

  return (exchange) => {
    let address = peerOf(exchange);
    const elements: (ForwardedElement | undefined)[] = [];
    const sent = proxies === 0 ? "" : (exchange.header(header) ?? "");
    const entries =
      sent === "" ? [] : header === "forwarded" ? forwardedElements(sent) : sent.split(",").reverse();
    let hops = 0;
    for (const entry of entries) {
      if (!isProxy(address, hops)) return { address, hops, elements };
      hops++;
      if (typeof entry !== "string") elements.push(entry);
      address = addressIn(typeof entry === "string" ? entry.trim() : (entry?.get("for") ?? ""));
      if (address === undefined)
        return { address: badHeader(header, "must list IP addresses"), hops, elements };
    }
    // A proxy may tell the scheme and no address.
    if (hops === 0 && isProxy(address, 0)) hops = typeof proxies === "number" ? proxies : 1;
    return { address, hops, elements };
  };
};
