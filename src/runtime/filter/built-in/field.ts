import type { Option } from "fp-ts/lib/Option.js";
import { type Codec, codecs, customCodec, oneOfCodec, REFUSED, regexCodec } from "../../../pattern/codec.js";
import { setOwn } from "../../../pattern/extract.js";
import type { FilterDescription } from "../../../pattern/guard.js";
import { Rejection } from "../../http/rejection.js";
import type { InternalReq } from "../../http/request/internal-req.js";
import { Combinators, define } from "../algebra/define.js";
import { type FilterResult, fail, failIfRejected, pass, type Test } from "../algebra/result.js";
import type { Fields, Place } from "./field-types.js";

/** Finds text under a name. Either may throw a `RejectionError`. */
export interface Lookup {
  /** The first that is not empty. */
  first(req: InternalReq, name: string): string | undefined;
  all?(req: InternalReq, name: string): readonly string[];
}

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

const refusal = ({ place, name, codec }: Spec, text: string): FilterResult => {
  const expected = codec.values ? `one of: ${codec.values.join(", ")}` : codec.expected;
  const lostPlus =
    place === "query" && codec.type !== "custom" && codec.parse(text.replaceAll(" ", "+")) !== REFUSED;
  const hint = lostPlus ? '. In a query "+" is a space: write it as %2B' : "";
  return fail(fieldRejection(place, name, `must be ${expected}${hint}`));
};

const passAs = (name: string, value: unknown): FilterResult => {
  const values = {};
  setOwn(values, name, value);
  return pass(values);
};

const readOne =
  (spec: Spec, absent: { readonly value: unknown } | undefined): Test =>
  (req) => {
    const { place, lookup, name, codec } = spec;
    try {
      const text = lookup.first(req, name);
      if (!text)
        return absent ? passAs(name, absent.value) : fail(fieldRejection(place, name, "is required"));
      const value = codec.parse(text);
      return value === REFUSED ? refusal(spec, text) : passAs(name, value);
    } catch (thrown) {
      return failIfRejected(thrown);
    }
  };

const readList =
  (spec: Spec, separator: string | undefined): Test =>
  (req) => {
    const { lookup, name, codec } = spec;
    try {
      const sent = lookup.all?.(req, name) ?? [lookup.first(req, name) ?? ""];
      const texts = (separator ? sent.flatMap((text) => text.split(separator)) : sent).filter(Boolean);
      const values = texts.map((text) => codec.parse(text));
      const refused = texts[values.indexOf(REFUSED)];
      return refused === undefined ? passAs(name, values) : refusal(spec, refused);
    } catch (thrown) {
      return failIfRejected(thrown);
    }
  };

type ValueDescription = Extract<FilterDescription, { kind: "value" }>;

const fieldOf = (spec: Spec, test: Test, more?: Partial<ValueDescription>): unknown => {
  const { place: source, name, codec } = spec;
  const description: ValueDescription = {
    kind: "value",
    source,
    name: source === "header" ? name.toLowerCase() : name,
    codec,
    optional: false,
    list: false,
    ...more,
  };
  return Object.assign(define(description, test, false, FieldMethods.prototype), {
    spec,
    last: undefined,
    only: name,
  });
};

class FieldMethods extends Combinators {
  declare readonly spec: Spec;
  /** The filter that `default` last made, since an inline `match` asks again for every request. */
  declare last: { readonly value: unknown; readonly filter: unknown } | undefined;

  optional(): unknown {
    return this.default(undefined);
  }

  default(value: unknown): unknown {
    if (this.last && Object.is(this.last.value, value)) return this.last.filter;
    const described = value === undefined ? { optional: true } : { optional: true, default: value };
    const filter = fieldOf(this.spec, readOne(this.spec, { value }), described);
    this.last = { value, filter };
    return filter;
  }

  list({ separator }: { readonly separator?: string } = {}): unknown {
    if (separator !== undefined && (typeof separator !== "string" || separator === ""))
      throw new TypeError('The separator of list() must be text, as in list({ separator: "," })');
    const described = { optional: true, list: true, ...(separator && { separator }) };
    return fieldOf(this.spec, readList(this.spec, separator), described);
  }
}

/** The bound is for names that are built from data. */
const MOST_KEPT = 1024;

export const fieldsIn = <In extends Place>(place: In, lookup: Lookup): Fields<In> => {
  const field = (name: string, codec: Codec): unknown => {
    if (typeof name !== "string") throw new TypeError(`${place}.${codec.type}() takes the name to read`);
    const spec = { place, lookup, name, codec };
    return fieldOf(spec, readOne(spec, undefined));
  };
  // An inline `match` asks again for every request, and making a filter costs more than running it.
  const keeping = (codec: Codec): ((name: string) => unknown) => {
    const kept = new Map<string, unknown>();
    return (name) => {
      if (kept.size >= MOST_KEPT) kept.clear();
      return kept.get(name) ?? kept.set(name, field(name, codec)).get(name);
    };
  };
  return {
    ...Object.fromEntries(Object.values(codecs).map((codec) => [codec.type, keeping(codec)])),
    oneOf: (name: string, values: readonly string[]) => field(name, oneOfCodec(values)),
    regex: (name: string, shape: RegExp) => field(name, regexCodec(shape)),
    custom: (name: string, parse: (text: string) => Option<unknown>) => field(name, customCodec(parse)),
  } as Fields<In>;
};
