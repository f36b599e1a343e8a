import type { Option } from "fp-ts/lib/Option.js";
import { type Codec, codecs, customCodec, oneOfCodec, regexCodec } from "./codec.js";
import type { Param, Rest, Segment } from "./part.js";
import { segmentOf } from "./segment.js";
import type { CheckedParts } from "./types.js";

const of = <Name extends string, T>(name: Name, codec: Codec<T>): Param<Name, T> => ({
  kind: "param",
  name,
  codec,
});

/**
 * Path parts that take one segment and give a typed value. A segment that does not parse makes the
 * case not match.
 * @example path("cars", param.int("carId"))
 */
export const param = {
  /** Any non-empty segment. */
  string: <Name extends string>(name: Name): Param<Name, string> => of(name, codecs.string),
  /** A segment without a dot. */
  stem: <Name extends string>(name: Name): Param<Name, string> => of(name, codecs.stem),
  /** Digits with an optional minus sign, within the safe integer range. */
  int: <Name extends string>(name: Name): Param<Name, number> => of(name, codecs.int),
  /** An integer of any size. */
  bigint: <Name extends string>(name: Name): Param<Name, bigint> => of(name, codecs.bigint),
  /** A finite decimal without an exponent, such as `-1.5`. */
  number: <Name extends string>(name: Name): Param<Name, number> => of(name, codecs.number),
  /** `true` or `false`. */
  boolean: <Name extends string>(name: Name): Param<Name, boolean> => of(name, codecs.boolean),
  /** 8-4-4-4-12 hex digits, in either letter case. */
  uuid: <Name extends string>(name: Name): Param<Name, string> => of(name, codecs.uuid),
  /** A real `YYYY-MM-DD`, as a `Date` at midnight UTC. */
  date: <Name extends string>(name: Name): Param<Name, Date> => of(name, codecs.date),
  /** An RFC 3339 instant, such as `2024-05-01T09:30:00+02:00`, as a `Date`. */
  dateTime: <Name extends string>(name: Name): Param<Name, Date> & { readonly "~instant"?: true } =>
    of(name, codecs.dateTime),
  /** One of the given literals. */
  oneOf: <Name extends string, const T extends string>(name: Name, values: readonly T[]): Param<Name, T> =>
    of(name, oneOfCodec(values)),
  /** A segment that the expression matches whole. */
  regex: <Name extends string>(name: Name, shape: RegExp): Param<Name, string> => of(name, regexCodec(shape)),
  /** A segment for which `parse` returns fp-ts `Some`. */
  custom: <Name extends string, T>(name: Name, parse: (text: string) => Option<T>): Param<Name, T> =>
    of(name, customCodec(parse)),
} as const;

/**
 * Literals and params inside one segment. Where several splits fit, earlier params take the most.
 * @example path("docs", segment(param.string("name"), ".md"))
 */
export function segment<const Pieces extends readonly (string | Param)[]>(
  ...pieces: CheckedParts<Pieces> extends true ? Pieces : Extract<CheckedParts<Pieces>, unknown[]>
): Segment<Extract<Pieces[number], Param>, Pieces>;
export function segment(...pieces: readonly (string | Param)[]): Segment {
  return segmentOf(pieces);
}

interface RestFunction {
  (): Rest<undefined, false>;
  <Name extends string>(name: Name): Rest<Name, false>;
  /** The remaining segments joined by `/`. It does not match where a piece would be `..`. */
  string<Name extends string>(name: Name): Rest<Name, true>;
}

/**
 * Zero or more segments, as a list. It must be the last part of a path.
 * @example path("files", rest("segments"))
 */
export const rest: RestFunction = /* @__PURE__ */ Object.assign(
  (name?: string): Rest => ({ kind: "rest", name, joined: false, nonEmpty: false }),
  { string: (name: string): Rest => ({ kind: "rest", name, joined: true, nonEmpty: false }) },
) as RestFunction;
