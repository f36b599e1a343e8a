import type { Option } from "fp-ts/lib/Option.js";
import type { Codec, codecs } from "../../../pattern/codec.js";
import type { Filter } from "../algebra/filter.js";

type Named<Name extends string, T> = { [Key in Name]: T };

/** What a client may send for a field. A header may come from the client's own, and a browser sends the cookies. */
export type Optional<In, Name extends string, Input> = In extends "query"
  ? { query?: { [Key in Name]?: Input | undefined } }
  : In extends "header"
    ? { headers?: { [Key in Name]?: Input | undefined } }
    : unknown;

/** At midnight a client writes a `Date` as a day, which a `dateTime` would refuse. So that takes text. */
type InputOf<Type, T> = Type extends "dateTime" ? string : T extends Date ? T | string : T;

/**
 * A filter that reads one named value. An empty value counts as absent. `In` and `Input` are for the typed client.
 * @example const key: Field<"x-key", string> = header.string("x-key");
 */
export interface Field<Name extends string, T, In = unknown, Input = T>
  extends Filter<
    Named<Name, T>,
    unknown,
    In extends "query" ? { query: Named<Name, Input> } : Optional<In, Name, Input>
  > {
  /** `undefined` where the value is absent. One that does not parse is still a 400. */
  optional(): Filter<Named<Name, T | undefined>, unknown, Optional<In, Name, Input>>;
  /** `value` where it is absent. One that does not parse is still a 400. */
  default(value: T): Filter<Named<Name, T>, unknown, Optional<In, Name, Input>>;
}

/**
 * A field of the query, where a key may be repeated.
 * @example query.int("id").list()
 */
export interface QueryField<Name extends string, T, Input = T> extends Field<Name, T, "query", Input> {
  /**
   * Every value of a repeated key, in order, also as `id[]` or `id[0]`; an empty list where there is none.
   * With a `separator`, one value may hold several.
   */
  list(options?: {
    readonly separator?: string;
  }): Filter<Named<Name, T[]>, unknown, Optional<"query", Name, readonly Input[]>>;
}

export type Place = "query" | "header" | "cookie";
type FieldIn<In extends Place, Name extends string, T, Input = T> = In extends "query"
  ? QueryField<Name, T, Input>
  : Field<Name, T, In, Input>;
type ValueOf<C> = C extends Codec<infer T> ? T : never;

/** One reader for each `param` function, which accepts the same text. */
export type Fields<In extends Place> = {
  readonly [Type in keyof typeof codecs]: <Name extends string>(
    name: Name,
  ) => FieldIn<In, Name, ValueOf<(typeof codecs)[Type]>, InputOf<Type, ValueOf<(typeof codecs)[Type]>>>;
} & {
  readonly oneOf: <Name extends string, const T extends string>(
    name: Name,
    values: readonly T[],
  ) => FieldIn<In, Name, T>;
  readonly regex: <Name extends string>(name: Name, shape: RegExp) => FieldIn<In, Name, string>;
  readonly custom: <Name extends string, T>(
    name: Name,
    parse: (text: string) => Option<T>,
  ) => FieldIn<In, Name, T, T | string>;
};
