import type { Req } from "../../http/request/req.js";
import { negated } from "./combine.js";
import { CUSTOM, define, innerOf } from "./define.js";
import type { Filter } from "./filter.js";
import { resultOfCall } from "./result.js";
import type { FilterReturn, Gives, Later, Passed, SyncReturn } from "./types.js";

/**
 * A filter of your own. `read` returns the values or a rejection, bare or as an fp-ts `Either`.
 * @example filter((req) => (req.header("x-beta") ? { beta: true } : reject(404)))
 */
export const filter = <O extends FilterReturn>(read: (req: Req) => SyncReturn<O>): Filter<Passed<O>> =>
  define(CUSTOM, (req) => resultOfCall(() => read(req)));

/**
 * A filter of your own that waits. `read` returns a promise or an fp-ts `TaskEither`.
 * @example filterAsync(async (req) => ({ quota: await quotaOf(req) }))
 */
export const filterAsync = <O extends FilterReturn>(read: (req: Req) => Later<O>): Filter<Passed<O>> =>
  define(CUSTOM, (req) => resultOfCall(() => read(req)), true);

/**
 * Passes, with no values, where `other` fails; else it is a 404.
 * @example not(header.is("x-bot", "1"))
 */
export const not = (other: Gives): Filter => {
  const { description, test, waits } = innerOf(other);
  return define({ kind: "not", inner: description }, negated(test), waits);
};
