import { Rejection } from "../../http/rejection.js";
import { addressIn, peerOf } from "../../http/request/address.js";
import { custom, define } from "../algebra/define.js";
import type { Filter } from "../algebra/filter.js";
import { fail, pass } from "../algebra/result.js";
import { fieldRejection } from "./field.js";

interface ClientAddressOptions {
  /** How many proxies stand in front of the server, or a test for their addresses. None unless given. */
  readonly proxies?: number | ((address: string) => boolean);
  /** The header that they append to: `x-forwarded-for` unless given. `forwarded` is read as RFC 7239. */
  readonly header?: string;
}

const forwardedFor = (element: string): string => /(?:^|;)\s*for="?([^";]*)/i.exec(element)?.[1] ?? "";

/**
 * Gives `{ address }`, the client's IP address. Anyone can send a forwarding header, so one is read only as
 * far back as `proxies` vouches for it.
 * @example clientAddress({ proxies: 1 })
 */
export const clientAddress = (options: ClientAddressOptions = {}): Filter<{ address: string }> => {
  const { proxies = 0 } = options;
  const header = options.header?.toLowerCase() ?? "x-forwarded-for";
  if (typeof proxies !== "function" && !(Number.isInteger(proxies) && proxies >= 0)) {
    throw new TypeError("clientAddress() takes proxies as their number, or as a test for their addresses");
  }
  if (options.header !== undefined && options.proxies === undefined) {
    throw new TypeError(
      "clientAddress() reads a header only from proxies: say how many, as in { proxies: 1 }",
    );
  }
  const isProxy = (address: string | undefined, hop: number): boolean =>
    typeof proxies === "number" ? hop < proxies : address !== undefined && proxies(address) === true;
  return define(custom("request"), (req) => {
    let address = peerOf(req.exchange);
    const sent = proxies === 0 ? undefined : req.exchange.header(header);
    const hops = sent ? sent.split(",") : [];
    for (let hop = 0; hops.length > 0 && isProxy(address, hop); hop++) {
      const entry = hops.pop() as string;
      address = addressIn((header === "forwarded" ? forwardedFor(entry) : entry).trim());
      if (address === undefined) return fail(fieldRejection("header", header, "must list IP addresses"));
    }
    if (address !== undefined) return pass({ address });
    if (req.signal.aborted) return fail(new Rejection(400, "The client has left"));
    throw new Error(
      "This runtime does not tell the client's address. Name the header that does, as in " +
        'clientAddress({ proxies: 1, header: "cf-connecting-ip" })',
    );
  });
};
