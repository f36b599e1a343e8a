import type { Either } from "fp-ts/lib/Either.js";
import type { TaskEither } from "fp-ts/lib/TaskEither.js";
import type { FilterDescription } from "../../../pattern/guard.js";
import type { Phantom } from "../../../pattern/phantom.js";
import type { Rejection } from "../../http/rejection.js";
import type { Req } from "../../http/request/req.js";
import { create, custom } from "./combinators.js";
import type { Fits, Needless, StillNeeded } from "./needs.js";
import { resultOfRefusal } from "./outcome.js";
import { resultOfMap } from "./step.js";
import type {
  Disjoint,
  FilterReturn,
  Gives,
  GuardReply,
  Joined,
  Later,
  Mapped,
  NoValues,
  Passed,
  PredicateReturn,
  ReadsOf,
  SyncReturn,
} from "./types.js";

type Reading<Reads> = { readonly "~reads"?: Phantom<Reads> };

/** Either will do. `unknown` would swallow the other side of a union. */
type OneOf<A, B> = unknown extends A
  ? unknown extends B
    ? unknown
    : Partial<B>
  : unknown extends B
    ? Partial<A>
    : A | B;

/** What a filter is told to refuse with. */
export type RefuseWith<Values> = Rejection | GuardReply | ((values: Values) => Rejection | GuardReply);

/**
 * Reads a request, and gives values or a rejection. It goes in guard position. `Needs` are the values that must
 * stand before it, as `given` asks for them, and `Reads` is what the typed client must send.
 * @example const signedIn: Filter<{ user: User }> = bearer(findUser);
 */
export interface Filter<Values = NoValues, Needs = unknown, Reads = unknown> extends Gives<Values, Needs> {
  /** For types only; absent at run time. */
  readonly "~reads"?: Phantom<Reads>;
  /**
   * The filter as a plain predicate, for ts-pattern's own `match`. An async filter throws here, because
   * ts-pattern would take its promise for `true`.
   */
  (req: readonly unknown[] & Needless<Needs>): boolean;
  /** What it tests, as plain data. */
  readonly description: FilterDescription;
  /** An `Either` where the filter is synchronous, else a `TaskEither`. */
  run(req: Req & Needless<Needs>): Either<Rejection, Values> | TaskEither<Rejection, Values>;
  /** A `TaskEither`, whether or not the filter is synchronous. */
  task(req: Req & Needless<Needs>): TaskEither<Rejection, Values>;
  /** Both, in order, with the values of both. */
  and<B, N = unknown, R = unknown>(
    other: Gives<B, N> & Reading<R> & NoInfer<Disjoint<Values, B> & Fits<N, Values>>,
  ): Filter<Joined<Values, B>, Needs & StillNeeded<N, Values>, Reads & R>;
  /** The first that passes. If neither does, the more telling rejection. */
  or<B, N = unknown, R = unknown>(
    other: Gives<B, N> & Reading<R>,
  ): Filter<Values | B, Needs & N, OneOf<Reads, R>>;
  /** Other values in place of these. */
  map<B extends object>(change: (values: Values, req: Req) => Mapped<B>): Filter<Awaited<B>, Needs, Reads>;
  /** A next step, which gives other values, a rejection or a reply. */
  chain<O extends FilterReturn>(
    next: (values: Values, req: Req) => SyncReturn<O>,
  ): Filter<Passed<O>, Needs, Reads>;
  /** A next step that returns a promise or a `TaskEither`. */
  chainAsync<O extends FilterReturn>(
    next: (values: Values, req: Req) => Later<O>,
  ): Filter<Passed<O>, Needs, Reads>;
  /** A next filter, chosen by these values. It gives its own in their place. */
  flatMap<F extends Gives>(
    choose: (values: Values, req: Req) => F & NoInfer<Fits<NeedsOf<F>, Values>>,
  ): Filter<F["~values"], Needs & StillNeeded<NeedsOf<F>, Values>, Reads & ReadsOf<F>>;
  /** A next filter, chosen by these values, that must pass too. These values stay. */
  tap<F extends Gives>(
    choose: (values: Values, req: Req) => F & NoInfer<Fits<NeedsOf<F>, Values>>,
  ): Filter<Values, Needs & StillNeeded<NeedsOf<F>, Values>, Reads & ReadsOf<F>>;
  /** Passes only where `holds`; else fails with `rejection`, a 404 unless given. */
  refine<Narrow extends Values>(
    holds: (values: Values, req: Req) => values is Narrow,
    rejection?: RefuseWith<Values>,
  ): Filter<Narrow, Needs, Reads>;
  refine(
    holds: (values: Values, req: Req) => PredicateReturn,
    rejection?: RefuseWith<Values>,
  ): Filter<Values, Needs, Reads>;
  /** Turns a rejection into values, another rejection or a reply. */
  recover<O extends FilterReturn>(
    rescue: (rejection: Rejection, req: Req) => O | Later<O>,
  ): Filter<Values | Passed<O>, Needs, OneOf<Reads, unknown>>;
  /** Where this fails, the filter that its rejection chooses. */
  orElse<F extends Gives>(
    choose: (rejection: Rejection, req: Req) => F,
  ): Filter<Values | F["~values"], Needs & NeedsOf<F>, OneOf<Reads, ReadsOf<F>>>;
  /** Another rejection, or a reply, in place of this one's. It cannot let a request in. */
  mapLeft(change: (rejection: Rejection, req: Req) => Rejection | GuardReply): Filter<Values, Needs, Reads>;
  /** Answers with the rejection at once, in place of trying later cases. */
  required(): Filter<Values, Needs, Reads>;
}

/**
 * What a filter needs; for one of several, what they need together. The compiler puts a bare `Gives` for `F` when
 * it infers from the methods above, and must not learn `never` from that.
 */
export type NeedsOf<F extends Gives> = Gives extends F
  ? unknown
  : F["~needs"] extends (needs: infer Needs) => void
    ? Needs
    : never;

// In one file with the type, so that one export carries both and users' declaration files can name it.
/**
 * The two constant filters, and the combinators with the filter last, for `pipe`.
 * @example pipe(bearer(findUser), Filter.and(body.json(NewCar)), Filter.required)
 */
export const Filter = {
  /** Passes every request, with these values. */
  of: <A extends object>(values: Mapped<A>): Filter<A> =>
    create({ kind: "always", name: Object.keys(values).join() }, (req) =>
      resultOfMap(values, req),
    ) as Filter<A>,
  /** Refuses every request. */
  left: (rejection: Rejection | GuardReply): Filter<never> =>
    create(custom("request"), () => resultOfRefusal(rejection, "Filter.left()")) as Filter<never>,
  and:
    <B, M = unknown, Q = unknown>(other: Filter<B, M, Q>) =>
    <A, N = unknown, R = unknown>(
      self: Filter<A, N, R> & NoInfer<Disjoint<A, B> & Fits<M, A>>,
    ): Filter<Joined<A, B>, N & StillNeeded<M, A>, R & Q> =>
      (self as Filter<A, N, R>).and<B, M>(other as never),
  or:
    <B, M = unknown, Q = unknown>(other: Filter<B, M, Q>) =>
    <A, N = unknown, R = unknown>(self: Filter<A, N, R>): Filter<A | B, N & M, OneOf<R, Q>> =>
      self.or(other),
  map:
    <A, B extends object>(change: (values: A, req: Req) => Mapped<B>) =>
    <N = unknown, R = unknown>(self: Filter<A, N, R>): Filter<Awaited<B>, N, R> =>
      self.map<B>(change),
  chain:
    <A, O extends FilterReturn>(next: (values: A, req: Req) => SyncReturn<O>) =>
    <N = unknown, R = unknown>(self: Filter<A, N, R>): Filter<Passed<O>, N, R> =>
      self.chain<O>(next),
  chainAsync:
    <A, O extends FilterReturn>(next: (values: A, req: Req) => Later<O>) =>
    <N = unknown, R = unknown>(self: Filter<A, N, R>): Filter<Passed<O>, N, R> =>
      self.chainAsync(next),
  flatMap:
    <A, F extends Gives>(choose: (values: A, req: Req) => F) =>
    <N = unknown, R = unknown>(
      self: Filter<A, N, R> & NoInfer<Fits<NeedsOf<F>, A>>,
    ): Filter<F["~values"], N & StillNeeded<NeedsOf<F>, A>, R & ReadsOf<F>> =>
      (self as Filter<A, N, R>).flatMap<F>(choose as never),
  tap:
    <A, F extends Gives>(choose: (values: A, req: Req) => F) =>
    <N = unknown, R = unknown>(
      self: Filter<A, N, R> & NoInfer<Fits<NeedsOf<F>, A>>,
    ): Filter<A, N & StillNeeded<NeedsOf<F>, A>, R & ReadsOf<F>> =>
      (self as Filter<A, N, R>).tap<F>(choose as never),
  refine:
    <A>(holds: (values: A, req: Req) => PredicateReturn, rejection?: RefuseWith<A>) =>
    <N = unknown, R = unknown>(self: Filter<A, N, R>): Filter<A, N, R> =>
      self.refine(holds, rejection),
  recover:
    <O extends FilterReturn>(rescue: (rejection: Rejection, req: Req) => O | Later<O>) =>
    <A, N = unknown, R = unknown>(self: Filter<A, N, R>): Filter<A | Passed<O>, N, OneOf<R, unknown>> =>
      self.recover<O>(rescue),
  orElse:
    <F extends Gives>(choose: (rejection: Rejection, req: Req) => F) =>
    <A, N = unknown, R = unknown>(
      self: Filter<A, N, R>,
    ): Filter<A | F["~values"], N & NeedsOf<F>, OneOf<R, ReadsOf<F>>> =>
      self.orElse(choose),
  mapLeft:
    (change: (rejection: Rejection, req: Req) => Rejection | GuardReply) =>
    <A, N = unknown, R = unknown>(self: Filter<A, N, R>): Filter<A, N, R> =>
      self.mapLeft(change),
  required: <A, N = unknown, R = unknown>(self: Filter<A, N, R>): Filter<A, N, R> => self.required(),
} as const;
