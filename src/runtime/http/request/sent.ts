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
  req.cache.sent ??= [];
  req.cache.sent.push({ parsed, validated });
};

type Values = Readonly<Record<string, unknown>>;

const hasMember = (data: unknown, name: string): boolean =>
  typeof data === "object" &&
  data !== null &&
  (Object.hasOwn(data, name) || Object.values(data).some((member) => hasMember(member, name)));

/**
 * The 400 for a member of the client's that would take the place of an earlier value, such as `user`. The types
 * forbid a name that is given twice, but cannot see the members that a loose schema lets through.
 */
export const clashOf = (
  req: { readonly exchange: Exchange },
  earlier: unknown,
  later: object,
): Rejection | undefined => {
  const sent = (req.exchange.cache as SentCache | undefined)?.sent;
  const name =
    sent &&
    Object.keys(earlier ?? {}).find(
      (name) =>
        Object.hasOwn(later, name) &&
        (later as Values)[name] !== (earlier as Values)[name] &&
        sent.some(({ parsed }) => hasMember(parsed, name)),
    );
  return name ? new Rejection(400, `The request may not set ${JSON.stringify(name)}`) : undefined;
};
