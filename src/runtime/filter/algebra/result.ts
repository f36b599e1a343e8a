import type { Either } from "fp-ts/lib/Either.js";
import type { Option } from "fp-ts/lib/Option.js";
import { isPromise } from "../../fp.js";
import { Rejection, RejectionError } from "../../http/rejection.js";
import type { InternalReq } from "../../http/request/internal-req.js";

/** What a filter decides. `final` marks the rejection of a required filter. */
export type FilterResult = Either<Rejection, object> & { readonly final?: true };

export type Test = (req: InternalReq) => FilterResult | Promise<FilterResult>;

// fp-ts's own constructors would pull its whole CommonJS Either module into every user's bundle.
export const pass = (values: object): FilterResult => ({ _tag: "Right", right: values });
export const fail = (rejection: Rejection): FilterResult => ({ _tag: "Left", left: rejection });

export const PASSED: FilterResult = /* @__PURE__ */ pass(/* @__PURE__ */ Object.freeze({}));
export const NOT_FOUND: FilterResult = /* @__PURE__ */ fail(/* @__PURE__ */ new Rejection(404));

/** The verdict for a reader's refusal. Anything else that was thrown is a fault, and is thrown on. */
export const failIfRejected = (thrown: unknown): FilterResult => {
  if (thrown instanceof RejectionError) return fail(thrown.rejection);
  throw thrown;
};

/**
 * Unwraps what a user's function returned (promise, Task, Either, Option, rejection), to any depth, and
 * hands the bare value, `undefined` for `None`, to `judge`. Left wrapped, a failure would be truthy, and pass.
 */
export const unwrap = (
  result: unknown,
  judge: (bare: unknown, none: boolean) => FilterResult,
): FilterResult | Promise<FilterResult> => {
  if (isPromise(result))
    return Promise.resolve(result).then((settled) => unwrap(settled, judge), failIfRejected);
  if (typeof result === "function") return unwrap(result(), judge);
  if (result instanceof Rejection) return fail(result);
  const wrapped = result as Either<unknown, unknown> | Option<unknown> | undefined;
  switch (wrapped?._tag) {
    case "Right":
      return unwrap(wrapped.right, judge);
    case "Some":
      return unwrap(wrapped.value, judge);
    case "None":
      return judge(undefined, true);
    case "Left":
      if (wrapped.left instanceof Rejection) return fail(wrapped.left);
      throw wrapped.left;
    default:
      return judge(result, false);
  }
};

const asValues = (bare: unknown, none = false): FilterResult => {
  if (none) return NOT_FOUND;
  if (typeof bare === "object" && bare !== null) return pass(bare);
  throw new TypeError(`A filter must give an object of values or a rejection, not ${String(bare)}`);
};

/** The verdict of `map`'s function. Taken for values, a refusal would let the request in. */
export const asMapped = (given: unknown): FilterResult => {
  const tag = (given as { _tag?: unknown } | undefined)?._tag;
  if (given instanceof Rejection || tag === "Left" || tag === "None" || typeof given === "function") {
    throw new TypeError(".map() cannot refuse a request: use .chain() or .chainAsync()");
  }
  return asValues(given);
};

/** The verdict of a custom filter's function. */
export const resultOfCall = (run: () => unknown): FilterResult | Promise<FilterResult> => {
  try {
    return unwrap(run(), asValues);
  } catch (thrown) {
    return failIfRejected(thrown);
  }
};
