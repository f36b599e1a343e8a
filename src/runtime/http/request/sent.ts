import type { RequestCache } from "./exchange.js";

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
