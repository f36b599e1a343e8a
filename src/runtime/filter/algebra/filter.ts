import type { Either } from "fp-ts/lib/Either.js";
import type { TaskEither } from "fp-ts/lib/TaskEither.js";
import type { FilterDescription } from "../../../pattern/guard.js";
import type { Rejection } from "../../http/rejection.js";
import type { Req } from "../../http/request/req.js";
import type {
  Disjoint,
  FilterReturn,
  Gives,
  Joined,
  Later,
  Mapped,
  NoValues,
  Passed,
  SyncReturn,
} from "./types.js";

/**
 * Reads a request, and gives values or a rejection. It goes in guard position.
 * @example const signedIn: Filter<{ user: User }> = bearer(findUser);
 */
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
  map<B extends object>(change: (values: Values, req: Req) => Mapped<B>): Filter<Awaited<B>>;
  /** A next step, which gives other values or a rejection. */
  chain<O extends FilterReturn>(next: (values: Values, req: Req) => SyncReturn<O>): Filter<Passed<O>>;
  /** A next step that returns a promise or a `TaskEither`. */
  chainAsync<O extends FilterReturn>(next: (values: Values, req: Req) => Later<O>): Filter<Passed<O>>;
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
  recover<O extends FilterReturn>(
    rescue: (rejection: Rejection, req: Req) => O | Later<O>,
  ): Filter<Values | Passed<O>>;
  /** Answers with the rejection at once, in place of trying later cases. */
  required(): Filter<Values>;
}

// In one file with the type, so that one export carries both and users' declaration files can name it.
/**
 * The combinators with the filter last, for `pipe`.
 * @example pipe(bearer(findUser), Filter.and(body.json(NewCar)), Filter.required)
 */
export const Filter = {
  and:
    <B>(other: Filter<B>) =>
    <A>(self: Filter<A> & NoInfer<Disjoint<A, B>>): Filter<Joined<A, B>> =>
      (self as Filter<A>).and<B>(other as never),
  or:
    <B>(other: Filter<B>) =>
    <A>(self: Filter<A>): Filter<A | B> =>
      self.or(other),
  map:
    <A, B extends object>(change: (values: A, req: Req) => Mapped<B>) =>
    (self: Filter<A>): Filter<Awaited<B>> =>
      self.map<B>(change),
  chain:
    <A, O extends FilterReturn>(next: (values: A, req: Req) => SyncReturn<O>) =>
    (self: Filter<A>): Filter<Passed<O>> =>
      self.chain<O>(next),
  chainAsync:
    <A, O extends FilterReturn>(next: (values: A, req: Req) => Later<O>) =>
    (self: Filter<A>): Filter<Passed<O>> =>
      self.chainAsync(next),
  refine:
    <A>(
      holds: (values: A, req: Req) => boolean | PromiseLike<boolean>,
      rejection?: Rejection | ((values: A) => Rejection),
    ) =>
    (self: Filter<A>): Filter<A> =>
      self.refine(holds, rejection),
  recover:
    <O extends FilterReturn>(rescue: (rejection: Rejection, req: Req) => O | Later<O>) =>
    <A>(self: Filter<A>): Filter<A | Passed<O>> =>
      self.recover<O>(rescue),
  required: <A>(self: Filter<A>): Filter<A> => self.required(),
} as const;
