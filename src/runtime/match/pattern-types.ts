import type { AnyMatcher, Matcher } from "ts-pattern/types";
import type { Path } from "../../pattern/subject.js";
import type { PathData } from "../../pattern/types.js";
import type { NoValues } from "../filter/algebra/types.js";
import type { Req } from "../http/request/req.js";

type Foreign = AnyMatcher & { readonly kind?: undefined };

/** `[method, path]`, `P._`, or any other ts-pattern pattern for a request. */
export type CasePattern =
  | readonly [string | { readonly kind: "method" } | Foreign, { readonly kind: "path" } | Foreign]
  | Foreign
  | { readonly [Member in "method" | "url" | "segments" | "query" | "headers"]?: unknown };

type Intersection<U> = (U extends unknown ? (member: U) => void : never) extends (all: infer I) => void
  ? I
  : never;

/** What a foreign pattern selects from `Subject`. A union of patterns gives a union. */
type Selected<P, Subject> =
  P extends PathData<infer Values>
    ? Values
    : P extends Matcher<never, infer Inner, infer Type, infer Selection, unknown>
      ? Selection extends { key: infer Key extends string }
        ? { [Name in Key]: Subject } & Selected<Inner, Subject>
        : Inner extends readonly unknown[]
          ? Type extends "or"
            ? Selected<Inner[number], Subject>
            : Type extends "and"
              ? Intersection<Selected<Inner[number], Subject>>
              : NoValues
          : NoValues
      : P extends readonly unknown[]
        ? Subject extends Req
          ? Selected<P[0], string> & Selected<P[1], Path>
          : SelectedIn<P, Subject extends readonly (infer Item)[] ? Record<`${number}`, Item> : never>
        : P extends object
          ? SelectedIn<P, Subject>
          : NoValues;

type SelectedIn<P, Subject> = Intersection<
  { [Key in keyof P & keyof Subject]: Selected<P[Key], Subject[Key]> }[keyof P & keyof Subject] | NoValues
>;

type Unnamed<Values> = Values extends { "@ts-pattern/anonymous-select-key": infer Only } ? Only : Values;

export type Usual = readonly [string | { readonly kind: "method" }, Pick<PathData, "~types">];

/** The first argument of the handler for this pattern. The usual form takes the cheap branch. */
export type ValuesOf<P> = P extends Usual ? P[1]["~types"]["values"] : Unnamed<Selected<P, Req>>;

type Wildcard<P> =
  P extends Matcher<unknown, unknown, "default", { type: "none" }, infer Taken>
    ? unknown extends Taken
      ? true
      : never
    : never;

/** `true` if one of these patterns takes every request, else `never`. */
export type Covers<P> = P extends readonly [
  unknown,
  { readonly "~types": { readonly extent: "closed" | "open" } },
]
  ? never
  : P extends readonly [infer M, infer Of]
    ? (Of extends PathData ? true : Wildcard<Of>) &
        (M extends { readonly names: undefined } ? true : Wildcard<M>)
    : Wildcard<P>;
