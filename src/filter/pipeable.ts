import type { Rejection } from "../http/rejection.js";
import type { Req } from "../http/req.js";
import type {
  Disjoint,
  Filter as FilterOf,
  Joined,
  Later,
  NoValues,
  Outcome,
  Passed,
  SyncOutcome,
} from "./types.js";

/** Reads a request, and gives values or a rejection. It goes in guard position. */
export type Filter<Values = NoValues> = FilterOf<Values>;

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
    <A, B extends object>(change: (values: A, req: Req) => B) =>
    (self: Filter<A>): Filter<Awaited<B>> =>
      self.map(change),
  chain:
    <A, O extends Outcome>(next: (values: A, req: Req) => SyncOutcome<O>) =>
    (self: Filter<A>): Filter<Passed<O>> =>
      self.chain<O>(next),
  chainAsync:
    <A, O extends Outcome>(next: (values: A, req: Req) => Later<O>) =>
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
    <O extends Outcome>(rescue: (rejection: Rejection, req: Req) => O | Later<O>) =>
    <A>(self: Filter<A>): Filter<A | Passed<O>> =>
      self.recover<O>(rescue),
  required: <A>(self: Filter<A>): Filter<A> => self.required(),
} as const;
