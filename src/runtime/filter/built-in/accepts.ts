import Negotiator from "negotiator";
import type { FilterDescription } from "../../../pattern/guard.js";
import { offeredType } from "../../../pattern/media-type.js";
import { Rejection } from "../../http/rejection.js";
import type { InternalReq } from "../../http/request/internal-req.js";
import { define } from "../algebra/define.js";
import type { Filter } from "../algebra/filter.js";
import { type FilterResult, fail, PASSED, pass } from "../algebra/result.js";
import { checkedMediaType } from "./content-type.js";

const checkedOffer = (type: string, caller: string): string => {
  checkedMediaType(type, caller);
  return offeredType(type);
};

/** The place among `offers` of the one that the client likes best, or -1. */
const preferred = (req: InternalReq, offers: readonly string[]): number => {
  const accept = req.exchange.header("accept");
  if (!accept || accept === "*/*") return 0;
  // With a charset, since a client that asks for `;charset=utf-8` is asking for what we send.
  const whole = offers.map((type) => (type.includes(";charset=") ? type : `${type};charset=utf-8`));
  return whole.indexOf(new Negotiator({ headers: { accept } }).mediaType(whole) ?? "");
};

const notAcceptable = (offers: readonly string[], headers?: Record<string, string>): FilterResult => {
  const detail = `does not allow ${offers.join(" or ")}`;
  const errors = [{ in: "header", field: "accept", detail }] as const;
  return fail(new Rejection(406, `The Accept header ${detail}`, { errors, headers }));
};

/**
 * Selects requests whose `Accept` header allows this type, as one without the header does; else 406.
 * @example accepts("text/html")
 */
export const accepts = (type: string): Filter => {
  const offered = checkedOffer(type, "accepts");
  return define({ kind: "accepts", type: offered }, (req) =>
    preferred(req, [offered]) === 0 ? PASSED : notAcceptable([offered]),
  );
};

/**
 * Gives `{ type }`, the one of these that the client's `Accept` weighs highest; else 406. Where the client does
 * not mind, it is the first. Whatever the answer, it gets `Vary: Accept`.
 * @example .with([GET, path("cars")], negotiate(["text/html", "application/json"]), ({ type }) => show(type))
 */
export const negotiate = <const Type extends string>(types: readonly Type[]): Filter<{ type: Type }> => {
  if (!Array.isArray(types) || types.length === 0)
    throw new TypeError('negotiate() takes a list of media types, such as ["text/html", "application/json"]');
  const written: readonly string[] = [...types];
  const offers = written.map((type) => checkedOffer(type, "negotiate"));
  if (offers.some((type) => type.includes("*")))
    throw new TypeError("negotiate() takes the types that the route can send, so none has a wildcard");
  const inner = offers
    .map((type): FilterDescription => ({ kind: "accepts", type }))
    .reduce((left, right) => ({ kind: "or", left, right }));
  return define({ kind: "map", inner }, (req) => {
    req.cache.vary = "Accept";
    const type = written[preferred(req, offers)];
    return type === undefined ? notAcceptable(offers, { vary: "Accept" }) : pass({ type });
  });
};
