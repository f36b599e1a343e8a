import type { AndP, Matcher, SelectP } from "ts-pattern/types";
import type { Param, Part, Rest, Segment } from "./part.js";
import type { Phantom } from "./phantom.js";
import type { Path } from "./subject.js";

/** Whether a path has a fixed length, ends in a `rest`, or is a `rest` alone and so takes every path. */
export type Extent = "closed" | "open" | "all";

/** Keeps a narrowed path narrower than `Path`, so that `P.not` of it leaves something. */
interface MatchedPath extends Path {
  readonly "~matched": true;
}

/** The data of a path pattern, without ts-pattern's protocol, which is costly to compare. */
export interface PathData<Values = unknown, E extends Extent = Extent> {
  readonly kind: "path";
  readonly parts: readonly Part[];
  /** For types only; absent at run time. */
  readonly "~types": { readonly values: Values; readonly extent: E };
}

/**
 * A pattern for the path of a request, which gives `Values`.
 * @example const car: PathPattern<{ carId: number }, "closed"> = path("cars", param.int("carId"));
 */
export interface PathPattern<Values = unknown, E extends Extent = Extent, Written = unknown>
  extends PathData<Values, E>,
    AndP<
      unknown,
      [
        Matcher<
          unknown,
          MatchedPath & Values,
          "default",
          { type: "none" },
          [E] extends ["all"] ? Path : never
        >,
        { [Name in keyof Values]: SelectP<Name & string> },
      ]
    > {
  /** For types only: the arguments of `path`, or the text of a template. */
  readonly "~written"?: Phantom<Written>;
}

export type PathArgument = Part | PathData;

type Entries<P> = P extends string
  ? never
  : P extends Param<infer Name, infer T>
    ? [Name, T]
    : P extends Rest<infer Name extends string, infer Joined>
      ? [Name, Joined extends true ? string : string[]]
      : P extends Segment<infer Params>
        ? Entries<Params>
        : P extends PathData<infer Values>
          ? { [Name in keyof Values]: [Name, Values[Name]] }[keyof Values]
          : never;

/** A conditional, so that messages and hovers show the values and not this name. */
export type ValuesOfParts<P> = unknown extends P
  ? never
  : { [Entry in Entries<P> as Entry[0] & string]: Entry[1] };

type Opening = Rest | PathData<unknown, "open" | "all">;

export type ExtentOf<Written extends readonly unknown[]> = [Extract<Written[number], Opening>] extends [never]
  ? "closed"
  : Written extends readonly [Rest<string | undefined, false> | PathData<unknown, "all">]
    ? "all"
    : "open";

/** The literal names of a part. A name of type `string` cannot be known to repeat. */
type Names<P> = string extends Entries<P>[0] ? never : Entries<P>[0];

type Checked<
  Written extends readonly unknown[],
  Seen = never,
  Before extends unknown[] = [],
> = Written extends readonly [infer Head, ...infer Tail]
  ? Head extends string
    ? Head extends `${string}/${string}`
      ? [...Before, "A literal is one segment and cannot contain a slash: write path('a', 'b')", ...Tail]
      : Checked<Tail, Seen, [...Before, Head]>
    : [Names<Head> & Seen] extends [never]
      ? [Head, Tail] extends [Opening, [unknown, ...infer Later]]
        ? [...Before, Head, "Nothing can follow rest(): it must be the last part of a path", ...Later]
        : Checked<Tail, Seen | Names<Head>, [...Before, Head]>
      : [...Before, `The name '${Names<Head> & Seen & string}' is already used in this path`, ...Tail]
  : true;

/** Literals and at most one param, last: the commonest form, which needs no costly walk. */
type Simple = readonly [...string[], string | Param];

/** `true`, or the parameter list with a sentence in place of the first wrong part. */
export type CheckedParts<Written extends readonly unknown[]> = Written extends Simple
  ? [Extract<Written[number], `${string}/${string}`>] extends [never]
    ? true
    : Checked<Written>
  : Checked<Written>;
