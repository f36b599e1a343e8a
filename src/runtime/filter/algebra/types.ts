import type { Carried } from "../../../pattern/phantom.js";
import type { Rejection } from "../../http/rejection.js";
import type { Answer } from "../../http/reply/answer.js";

/** What a filter that only selects gives. Indexed, so that users' declaration files never need this name. */
export type NoValues = [Record<never, never>][0];

/** What the function of a custom filter returns: its values, a rejection or a reply, bare or as an `Either`. */
export type FilterReturn = object;

/** A reply that a guard can answer with. A `Response` is known by its members, so that any library's will do. */
export type GuardReply = Answer | { readonly status: number; arrayBuffer(): unknown };

/** What never passes. */
type Refusal = Rejection | GuardReply | { readonly _tag: "Left" | "None" };

/** The values in a `FilterReturn`. Data with a `name` and a `message` is no `Error`, so `stack` is looked for. */
export type Passed<O> = O extends Refusal
  ? never
  : O extends { readonly _tag: "Right"; readonly right: infer Values }
    ? Passed<Values>
    : O extends { readonly _tag: "Some"; readonly value: infer Values }
      ? Passed<Values>
      : O extends Error
        ? "stack" extends keyof O
          ? never
          : O
        : O;

/** A `FilterReturn` that comes later: a promise, or an fp-ts `TaskEither`. */
export type Later<O> = PromiseLike<O> | (() => Promise<O>);

/** `O`, or a sentence where some of it is `Wrong`. */
type Unless<O, Wrong, Advice> = O & NoInfer<[Extract<O, Wrong>] extends [never] ? unknown : Advice>;

export type SyncReturn<O, Instead extends string = "filterAsync() or .chainAsync()"> = Unless<
  O,
  Later<unknown>,
  `This function waits: use ${Instead}`
>;

/** What the function of `map` returns. */
export type Mapped<B> = Unless<B, Refusal, ".map() cannot refuse a request: use .chain()">;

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

/** The values and the needs of a filter, without its methods, which are costly to compare. Bare, it is any filter. */
export interface Gives<Values = unknown, Needs = never> {
  /** For types only; absent at run time. */
  readonly "~values": Values;
  /** For types only; absent at run time. */
  readonly "~needs": (needs: Needs) => void;
}

type Said =
  | boolean
  | Refusal
  | { readonly _tag: "Right"; readonly right: boolean }
  | { readonly _tag: "Some"; readonly value: boolean };

/** What a predicate returns: whether it holds, or why not. */
export type PredicateReturn = Said | Later<Said>;

/** What a client must send for a guard, as options of its call; `unknown` where the guard's type does not say. */
export type ReadsOf<G> = G extends { readonly "~reads"?: infer Reads }
  ? unknown extends Reads
    ? unknown
    : Carried<Reads>
  : unknown;
