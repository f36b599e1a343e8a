import { contentOf, wrapperOf } from "../../fp.js";
import { Rejection } from "../rejection.js";
import type { Exchange, RequestCache } from "./exchange.js";

/** Nested data as the client sent it, and what a schema made of it. */
export interface Sent {
  readonly parsed: unknown;
  readonly validated: unknown;
}

export type SentCache = RequestCache & { sent?: Sent[] };

/** Records data that was parsed from the request, so that a guard never takes it for an `Either` or an `Option`. */
export const noteSent = (
  req: { readonly cache: SentCache },
  parsed: unknown,
  validated: unknown = parsed,
): void => {
  const { cache } = req;
  if (cache.sent) cache.sent.push({ parsed, validated });
  else cache.sent = [{ parsed, validated }];
};

type Values = Readonly<Record<string, unknown>>;

/** Whether some object in what the client sent passes the test. */
const hasSent = (req: { readonly exchange: Exchange }, test: (object: Values) => boolean): boolean => {
  const within = (data: unknown): boolean =>
    typeof data === "object" && data !== null && (test(data as Values) || Object.values(data).some(within));
  return (req.exchange.cache as SentCache | undefined)?.sent?.some(({ parsed }) => within(parsed)) ?? false;
};

/** A handler's reply, unless it is the client's likeness of an `Either` or an `Option`, or a copy of one. */
export const unlessSent = (reply: unknown, req: { readonly exchange: Exchange }): unknown => {
  const wrapper = wrapperOf(reply);
  if (!wrapper) return reply;
  const content = contentOf(wrapper);
  const isOriginal = (object: Values): boolean =>
    object === reply ||
    (content !== undefined && object._tag === wrapper._tag && contentOf(object) === content);
  if (!hasSent(req, isOriginal)) return reply;
  throw new TypeError(
    "A handler returned a plain object, which is not a reply. To send data, return json(value)",
  );
};

/**
 * The 400 for a member of the client's that would take the place of an earlier value, such as `user`. The types
 * forbid a name that is given twice, but cannot see the members that a loose schema lets through.
 */
export const clashOf = (
  req: { readonly exchange: Exchange },
  earlier: unknown,
  later: object,
): Rejection | undefined => {
  const name =
    (req.exchange.cache as SentCache | undefined)?.sent &&
    Object.keys(earlier ?? {}).find(
      (name) =>
        Object.hasOwn(later, name) &&
        (later as Values)[name] !== (earlier as Values)[name] &&
        hasSent(req, (object) => Object.hasOwn(object, name)),
    );
  return name ? new Rejection(400, `The request may not set ${JSON.stringify(name)}`) : undefined;
};
