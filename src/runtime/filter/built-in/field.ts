import type { Option } from "fp-ts/lib/Option.js";
import { type Codec, codecs, customCodec, oneOfCodec, REFUSED, regexCodec } from "../../../pattern/codec.js";
import type { FilterDescription } from "../../../pattern/guard.js";
import { Rejection } from "../../http/rejection.js";
import type { InternalReq } from "../../http/request/internal-req.js";
import { Combinators, define } from "../algebra/define.js";
import type { Filter } from "../algebra/filter.js";
import { type FilterResult, fail, failIfRejected, pass } from "../algebra/result.js";

type Named<Name extends string, T> = { [Key in Name]: T };

/**
 * A filter that reads one named value. An empty value counts as absent.
 * @example const key: Field<"x-key", string> = header.string("x-key");
 */
export interface Field<Name extends string, T> extends Filter<Named<Name, T>> {
  /** `undefined` where the value is absent. One that does not parse is still a 400. */
  optional(): Filter<Named<Name, T | undefined>>;
  /** `value` where it is absent. One that does not parse is still a 400. */
  default(value: T): Filter<Named<Name, T>>;
}

/**
 * A field of the query, where a key may be repeated.
 * @example query.int("id").list()
 */
export interface QueryField<Name extends string, T> extends Field<Name, T> {
  /** Every value of a repeated key, in order; an empty list where there is none. */
  list(): Filter<Named<Name, T[]>>;
}

type Place = "query" | "header" | "cookie";
type FieldIn<In extends Place, Name extends string, T> = In extends "query"
  ? QueryField<Name, T>
  : Field<Name, T>;
type ValueOf<C> = C extends Codec<infer T> ? T : never;

/** One reader for each `param` function, which accepts the same text. */
export type Fields<In extends Place> = {
  readonly [Type in keyof typeof codecs]: <Name extends string>(
    name: Name,
  ) => FieldIn<In, Name, ValueOf<(typeof codecs)[Type]>>;
} & {
  readonly oneOf: <Name extends string, const T extends string>(
    name: Name,
    values: readonly T[],
  ) => FieldIn<In, Name, T>;
  readonly regex: <Name extends string>(name: Name, shape: RegExp) => FieldIn<In, Name, string>;
  readonly custom: <Name extends string, T>(
    name: Name,
    parse: (text: string) => Option<T>,
  ) => FieldIn<In, Name, T>;
};

/** Every value under a name, in order. */
type Lookup = (req: InternalReq, name: string) => readonly string[];

interface Spec {
  readonly place: Place;
  readonly lookup: Lookup;
  readonly name: string;
  readonly codec: Codec;
}

const NOUNS = { query: "query parameter", header: "header", cookie: "cookie" } as const;

export const fieldRejection = (place: Place, field: string, detail: string): Rejection =>
  new Rejection(400, `The ${NOUNS[place]} ${JSON.stringify(field)} ${detail}`, {
    errors: [{ in: place, field, detail }],
  });

const read = (
  spec: Spec,
  req: InternalReq,
  list: boolean,
  absent: { value: unknown } | undefined,
): FilterResult => {
  const { place, name, codec } = spec;
  const values: unknown[] = [];
  try {
    for (const text of spec.lookup(req, name)) {
      if (text !== "" && (list || values.length === 0)) values.push(codec.parse(text));
    }
  } catch (thrown) {
    return failIfRejected(thrown);
  }
  if (values.includes(REFUSED)) {
    const expected = codec.values ? `one of: ${codec.values.join(", ")}` : codec.expected;
    return fail(fieldRejection(place, name, `must be ${expected}`));
  }
  if (list) return pass({ [name]: values });
  if (values.length > 0) return pass({ [name]: values[0] });
  return absent ? pass({ [name]: absent.value }) : fail(fieldRejection(place, name, "is required"));
};

const fieldOf = (spec: Spec, list: boolean, absent?: { value: unknown }): unknown => {
  const { place: source, name, codec } = spec;
  const description: FilterDescription = {
    kind: "value",
    source,
    name: source === "header" ? name.toLowerCase() : name,
    codec,
    optional: list || absent !== undefined,
    list,
  };
  const field = define(description, (req) => read(spec, req, list, absent), false, FieldMethods.prototype);
  return Object.assign(field, { spec });
};

class FieldMethods extends Combinators {
  declare readonly spec: Spec;

  optional(): unknown {
    return this.default(undefined);
  }

  default(value: unknown): unknown {
    return fieldOf(this.spec, false, { value });
  }

  list(): unknown {
    return fieldOf(this.spec, true);
  }
}

export const fieldsIn = <In extends Place>(place: In, lookup: Lookup): Fields<In> => {
  const field = (name: string, codec: Codec): unknown => {
    if (typeof name !== "string") throw new TypeError(`${place}.${codec.type}() takes the name to read`);
    return fieldOf({ place, lookup, name, codec }, false);
  };
  return {
    ...Object.fromEntries(
      Object.values(codecs).map((codec) => [codec.type, (name: string) => field(name, codec)]),
    ),
    oneOf: (name: string, values: readonly string[]) => field(name, oneOfCodec(values)),
    regex: (name: string, shape: RegExp) => field(name, regexCodec(shape)),
    custom: (name: string, parse: (text: string) => Option<unknown>) => field(name, customCodec(parse)),
  } as Fields<In>;
};
