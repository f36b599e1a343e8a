import type { Left, Right } from "fp-ts/lib/Either.js";
import { left, right } from "../../fp.js";
import { Rejection, RejectionError } from "../../http/rejection.js";
import type { InternalReq } from "../../http/request/internal-req.js";

export interface Failure extends Left<Rejection> {
  /** It is the answer at once, as the rejection of a required filter is. */
  readonly final?: true;
  /** Why the filter could not tell whether it holds. `not` fails with this. */
  readonly undecided?: Rejection;
}

/** What a filter decides. */
export type FilterResult = Failure | Right<object>;

/** A result, now or later. */
export type Decision = FilterResult | Promise<FilterResult>;

/** The values that stand before a filter, as a list from the nearest back, which only `given` pays to join. */
export interface Earlier {
  readonly values: unknown;
  readonly before?: Earlier | undefined;
  /** Set on the last link where a case runs the filter: `values` are then the path's. */
  readonly inCase?: true;
  /** What a `router()` was called with, after the request. */
  readonly outer?: unknown;
}

export type Test = (req: InternalReq, earlier?: Earlier) => Decision;

/** What lets a table spend less on a built-in filter that is the whole guard of a case. */
export interface Shortcuts {
  /** The name of the one value that it gives. */
  readonly only?: string;
  /** Runs it, and calls `next` in the step in which it decides, which spares a promise. */
  readonly testThen?: ((req: InternalReq, next: (decided: FilterResult) => unknown) => unknown) | undefined;
}

export const pass: (values: object) => FilterResult = right;
export const fail: (rejection: Rejection) => FilterResult = left;

export const failFinally = (rejection: Rejection): FilterResult =>
  ({ ...left(rejection), final: true }) as Failure;

export const failUndecided = (rejection: Rejection, undecided = rejection): FilterResult =>
  ({ ...left(rejection), undecided }) as Failure;

/**
 * The values of both. V8 clones the first object that a literal spreads, and is then slow to add to it. So the first
 * is `none`, a parameter that is never given: bundlers take a plain `...undefined` out.
 */
export const merged = (earlier: unknown, later: unknown, none?: object): object => ({
  ...none,
  ...(earlier as object),
  ...(later as object),
});

export const PASSED: FilterResult = /* @__PURE__ */ pass(/* @__PURE__ */ Object.freeze({}));
export const NOT_FOUND: FilterResult = /* @__PURE__ */ fail(/* @__PURE__ */ new Rejection(404));

/** The result for a reader that gave up on the request. Anything else that was thrown is a fault, and is thrown on. */
export const failIfRejected = (thrown: unknown): FilterResult => {
  if (thrown instanceof RejectionError) return failUndecided(thrown.rejection);
  throw thrown;
};
