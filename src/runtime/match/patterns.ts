import { P as Base } from "ts-pattern";
import { isError, isRefusal } from "../filter/algebra/outcome.js";
import { isPromise, wrapperOf } from "../fp.js";

const isFailure = (value: unknown): boolean =>
  isRefusal(value) || isError(value) || /^(?:Left|None)$/.test(wrapperOf(value)?._tag ?? "");

/** ts-pattern's own keeps only whether the result is truthy, which a promise and a rejection both are. */
const when = (predicate: (value: unknown) => unknown): unknown =>
  Base.when((value) => {
    const returned = predicate(value);
    if (!isPromise(returned)) return !isFailure(returned) && returned;
    Promise.resolve(returned).catch(() => {});
    throw new TypeError(
      "P.when() cannot wait for a promise. Put the test between the pattern and the handler",
    );
  });

/**
 * ts-pattern's `P`, with one difference: `P.when` never takes a promise, a reply or a failure for a match.
 * @example match(req).with([P.union(GET, POST), path("cars")], cars).with(P._, unmatched).exhaustive()
 */
export const P: typeof Base = /* @__PURE__ */ Object.assign({}, Base, { when });

export declare namespace P {
  export type Pattern<Input = unknown> = Base.Pattern<Input>;
  export type infer<Pattern> = Base.infer<Pattern>;
  export type narrow<Input, Pattern> = Base.narrow<Input, Pattern>;
  export type matcher = Base.matcher;
  export type unstable_Fn = Base.unstable_Fn;
  export type unstable_Matchable<Narrowed, Input = unknown, Pattern = never> = Base.unstable_Matchable<
    Narrowed,
    Input,
    Pattern
  >;
  export type unstable_Matcher<Narrowed, Input = unknown, Pattern = never> = Base.unstable_Matcher<
    Narrowed,
    Input,
    Pattern
  >;
}
