import type { Req } from "../../http/request/req.js";
import { negated } from "./combine.js";
import { custom, define, innerOf } from "./define.js";
import type { Filter } from "./filter.js";
import { resultOfStep } from "./step.js";
import type { FilterReturn, Gives, Later, NoValues, Passed, SyncReturn } from "./types.js";

const ofRequest = <Values>(read: (req: Req) => unknown, waits: boolean): Filter<Values> =>
  define(custom("request"), (req) => resultOfStep(() => read(req), req), waits);

/**
 * A filter of your own. `read` returns the values, a rejection or a reply, bare or as an fp-ts `Either`.
 * @example filter((req) => (req.header("x-beta") ? { beta: true } : reject(404)))
 */
export const filter = <O extends FilterReturn>(read: (req: Req) => SyncReturn<O>): Filter<Passed<O>> =>
  ofRequest(read, false);

/**
 * A filter of your own that waits. `read` returns a promise or an fp-ts `TaskEither`.
 * @example filterAsync(async (req) => ({ quota: await quotaOf(req) }))
 */
export const filterAsync = <O extends FilterReturn>(read: (req: Req) => Later<O>): Filter<Passed<O>> =>
  ofRequest(read, true);

/**
 * Passes, with no values, where `other` fails; else it is a 404. Where `other` could not tell, its rejection stands.
 * @example not(header.is("x-bot", "1"))
 */
export const not = <Needs = unknown>(other: Gives<unknown, Needs>): Filter<NoValues, Needs> => {
  const { description, test, waits } = innerOf(other);
  return define({ kind: "not", inner: description }, negated(test), waits);
};
