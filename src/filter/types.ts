import type { Either } from "fp-ts/lib/Either.js";
import type { TaskEither } from "fp-ts/lib/TaskEither.js";
import type { Rejection } from "../http/rejection.js";
import type { Req } from "../http/req.js";
import type { FilterDescription } from "../pattern/guard.js";

/** What a filter that only selects gives. */
export type NoValues = Record<never, never>;

/** What the function of a custom filter returns: its values or a rejection, bare or as an `Either`. */
export type Outcome = object;

/** The values in an `Outcome`. */
export type Passed<O> = O extends Rejection | { readonly _tag: "Left" | "None" }
  ? never
  : O extends { readonly _tag: "Right"; readonly right: infer Values }
    ? Values
    : O extends { readonly _tag: "Some"; readonly value: infer Values }
      ? Values
      : O;

/** An `Outcome` that comes later: a promise, or an fp-ts `TaskEither`. */
export type Later<O> = PromiseLike<O> | (() => Promise<O>);

type NotLater = { readonly then?: never; readonly call?: never };

export type Joined<A, B> = A extends unknown
  ? B extends unknown
    ? { [Name in keyof (A & B)]: (A & B)[Name] }
    : never
  : never;

type AllNames<Values> = Values extends unknown ? (string extends keyof Values ? never : keyof Values) : never;

/** `unknown`, or a sentence where `A` and `B` give a value of the same name. */
export type Disjoint<A, B> = [AllNames<A> & AllNames<B>] extends [never]
  ? unknown
  : `The name '${AllNames<A> & AllNames<B> & string}' is given twice: rename one with .map()`;

/** The values of a filter, without its methods, which are costly to compare. */
export interface Gives<Values = unknown> {
  /** For types only; absent at run time. */
  readonly "~values": Values;
}

/** Reads a request, and gives values or a rejection. It goes in guard position. */
export interface Filter<Values = NoValues> extends Gives<Values> {
  /**
   * The filter as a plain predicate, for ts-pattern's own `match`. An async filter throws here, because
   * ts-pattern would take its promise for `true`.
   */
  (req: readonly unknown[]): boolean;
  /** What it tests, as plain data. */
  readonly description: FilterDescription;
  /** An `Either` where the filter is synchronous, else a `TaskEither`. */
  run(req: Req): Either<Rejection, Values> | TaskEither<Rejection, Values>;
  /** A `TaskEither`, whether or not the filter is synchronous. */
  task(req: Req): TaskEither<Rejection, Values>;
  /** Both, in order, with the values of both. */
  and<B>(other: Gives<B> & NoInfer<Disjoint<Values, B>>): Filter<Joined<Values, B>>;
  /** The first that passes. If neither does, the more telling rejection. */
  or<B>(other: Gives<B>): Filter<Values | B>;
  /** Other values in place of these. */
  map<B extends object>(change: (values: Values, req: Req) => B): Filter<Awaited<B>>;
  /** A next step, which gives other values or a rejection. */
  chain<O extends Outcome>(next: (values: Values, req: Req) => O & NotLater): Filter<Passed<O>>;
  /** A next step that returns a promise or a `TaskEither`. */
  chainAsync<O extends Outcome>(next: (values: Values, req: Req) => Later<O>): Filter<Passed<O>>;
  /** Passes only where `holds`; else fails with `rejection`, a 404 unless given. */
  refine<Narrow extends Values>(
    holds: (values: Values, req: Req) => values is Narrow,
    rejection?: Rejection | ((values: Values) => Rejection),
  ): Filter<Narrow>;
  refine(
    holds: (values: Values, req: Req) => boolean | PromiseLike<boolean>,
    rejection?: Rejection | ((values: Values) => Rejection),
  ): Filter<Values>;
  /** Turns a rejection into values, or into another rejection. */
  recover<O extends Outcome>(
    rescue: (rejection: Rejection, req: Req) => O | Later<O>,
  ): Filter<Values | Passed<O>>;
  /** Answers with the rejection at once, in place of trying later cases. */
  required(): Filter<Values>;
}

export type SyncOutcome<O> = O & NotLater;
