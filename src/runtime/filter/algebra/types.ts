import type { Rejection } from "../../http/rejection.js";

/** What a filter that only selects gives. Indexed, so that users' declaration files never need this name. */
export type NoValues = [Record<never, never>][0];

/** What the function of a custom filter returns: its values or a rejection, bare or as an `Either`. */
export type FilterReturn = object;

/** The values in an `FilterReturn`. */
export type Passed<O> = O extends Rejection | { readonly _tag: "Left" | "None" }
  ? never
  : O extends { readonly _tag: "Right"; readonly right: infer Values }
    ? Passed<Values>
    : O extends { readonly _tag: "Some"; readonly value: infer Values }
      ? Passed<Values>
      : O;

/** An `FilterReturn` that comes later: a promise, or an fp-ts `TaskEither`. */
export type Later<O> = PromiseLike<O> | (() => Promise<O>);

/** `O`, or a sentence where some of it is `Wrong`. */
type Unless<O, Wrong, Advice> = O & NoInfer<[Extract<O, Wrong>] extends [never] ? unknown : Advice>;

export type SyncReturn<O> = Unless<
  O,
  Later<unknown>,
  "This function waits: use filterAsync() or .chainAsync()"
>;

/** What the function of `map` returns. */
export type Mapped<B> = Unless<
  B,
  Rejection | { readonly _tag: "Left" | "None" },
  ".map() cannot refuse a request: use .chain()"
>;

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
