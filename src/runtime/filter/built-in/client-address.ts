import { Rejection } from "../../http/rejection.js";
import { custom, define } from "../algebra/define.js";
import type { Filter } from "../algebra/filter.js";
import { failUndecided, pass } from "../algebra/result.js";
import { type ProxyOptions, proxyReader } from "./proxies.js";

/**
 * Gives `{ address }`, the client's IP address. Anyone can send a forwarding header, so one is read only as
 * far back as `proxies` vouches for it, here or in a `trustProxy` around it.
 * @example clientAddress({ proxies: 1 })
 */
export const clientAddress = (options: Partial<ProxyOptions> = {}): Filter<{ address: string }> => {
  const { proxies, header } = options;
  if (header !== undefined && proxies === undefined) {
    throw new TypeError(
      "clientAddress() reads a header only from proxies: say how many, as in { proxies: 1 }",
    );
  }
  const read = proxyReader({ proxies: proxies === undefined ? 0 : proxies, header }, "clientAddress");
  return define(custom("request"), (req) => {
    const { address } = (proxies === undefined && req.scope.proxied) || read(req.exchange);
    if (typeof address === "string") return pass({ address });
    if (address) return failUndecided(address);
    if (req.signal.aborted) return failUndecided(new Rejection(400, "The client has left"));
    throw new Error(
      "This runtime does not tell the client's address. Name the header that does, as in " +
        'clientAddress({ proxies: 1, header: "cf-connecting-ip" })',
    );
  });
};
