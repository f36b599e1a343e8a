import { NonExhaustiveError } from "ts-pattern";
import { capturesOf } from "../../pattern/part.js";
import { Parts } from "../../pattern/path.js";
import { CONSUMED } from "../../pattern/subject.js";
import type { Inner } from "../filter/algebra/define.js";
import { decideCall, type Replied } from "../filter/algebra/outcome.js";
import { PREDICATE } from "../filter/algebra/predicate.js";
import { type FilterResult, merged, PASSED, type Shortcuts } from "../filter/algebra/result.js";
import { type Rejection, RejectionError } from "../http/rejection.js";
import type { InternalReq, MissTracker } from "../http/request/internal-req.js";
import { clashOf } from "../http/request/sent.js";
import type { ArgumentAt } from "./arguments.js";

export type Handler = (values: unknown, req: InternalReq, outer?: unknown) => unknown;
export type Guard = ((req: InternalReq, values: unknown) => unknown) & Partial<Inner> & Shortcuts;

/** What a case runs. */
export interface Action {
  readonly guard: Guard | undefined;
  readonly handler: Handler;
}

/** An action that is evaluated anew for each request that gets as far as its case. */
export interface Deferred {
  evaluate(argumentAt: ArgumentAt): Action;
}

/** The arguments of one `with`. */
export interface Case extends Action {
  readonly patterns: readonly unknown[];
}

export const nonExhaustive = (req: unknown): never => {
  throw new NonExhaustiveError(req);
};

/**
 * The handler of a case with several patterns. A param that only another of them has must read as `undefined`,
 * also where every object inherits its name, as with `constructor`.
 */
export const sharedBy = (patterns: readonly unknown[], handler: Handler): Handler => {
  if (patterns.length < 2) return handler;
  const inherited = patterns
    .flatMap((pattern) => {
      const path = (pattern as readonly unknown[] | null)?.[1];
      return path instanceof Parts ? capturesOf(path.parts) : [];
    })
    .filter(({ name }) => name in Object.prototype);
  if (inherited.length === 0) return handler;
  const absent = Object.fromEntries(inherited.map(({ name }) => [name, undefined]));
  return (values, req, outer) => handler({ ...absent, ...(values as object) }, req, outer);
};

export const caseOf = (args: readonly unknown[]): Case => {
  const guard = args.length === 3 && typeof args[1] === "function" ? (args[1] as Guard) : undefined;
  const patterns = guard || args.length === 2 ? [args[0]] : args.slice(0, -1);
  const handler = args[args.length - 1];
  if (patterns.length === 0 || typeof handler !== "function" || "test" in handler) {
    throw new TypeError("The last argument of a case must be its handler: .with(pattern, handler)");
  }
  // Taken for one more pattern, a second guard would be skipped, and its case left open.
  if (patterns.some((pattern) => typeof pattern === "function" || pattern === undefined)) {
    throw new TypeError(
      "A guard must be a function between one pattern and the handler. Join filters with .and()",
    );
  }
  return { patterns, guard, handler: sharedBy(patterns, handler as Handler) };
};

/** `when` and `otherwise` hand over the request, as ts-pattern does, unless a filter gives values. */
export const takingRequest = (handler: unknown, guard?: unknown): unknown =>
  typeof handler !== "function" || (guard as Guard | undefined)?.test
    ? handler
    : (_values: unknown, req: InternalReq, outer: unknown) => handler(req, req, outer);

/** Leaves on the request what `mount` and `unmatched` read, just before a handler runs. */
export const enter = (
  req: InternalReq,
  missTracker: MissTracker,
  consumed: number,
  refused: Rejection | undefined,
): void => {
  req[1][CONSUMED] = consumed;
  req.missTracker = missTracker;
  req.refused = refused;
};

export const judge = (
  guard: Guard,
  req: InternalReq,
  values: unknown,
  outer?: unknown,
): FilterResult | Promise<FilterResult> =>
  guard.test
    ? guard.test(req, { values, inCase: true, outer })
    : decideCall(() => guard(req, values), PREDICATE);

/** What a match gives for a rejection that ends it. */
export const replyFor = (rejection: Replied): unknown => rejection.answer ?? rejection;

/** A pattern's values with those of its guard. */
export const joined = (values: unknown, given: object, req: InternalReq): unknown => {
  if (given === (PASSED as { right: object }).right) return values;
  const clash = clashOf(req, values, given);
  if (clash) throw new RejectionError(clash);
  return merged(values, given);
};
