import type { Option } from "fp-ts/lib/Option.js";

/** What `parse` gives for text that it refuses. `undefined` would not do: a custom param may yield it. */
export const REFUSED: unique symbol = /* @__PURE__ */ Symbol.for("routecase.refused");

/** The value of each codec that takes no argument. */
interface CodecValues {
  boolean: boolean;
  uuid: string;
  date: Date;
  dateTime: Date;
  int: number;
  bigint: bigint;
  number: number;
  stem: string;
  string: string;
}

export type CodecType = keyof CodecValues | "flag" | "oneOf" | "regex" | "custom";

/**
 * The one definition of what a param accepts. The matcher calls `parse`; the analyzer reads `shape`,
 * `values` and `bounded`. No codec is ever given empty text.
 */
export interface Codec<T = unknown> {
  readonly type: CodecType;
  /** Accepted text matches this expression whole. Absent for `string`, `oneOf` and `custom`. */
  readonly shape?: RegExp;
  /** The accepted texts of `oneOf`. */
  readonly values?: readonly string[];
  /** Set where `parse` also refuses text of the right shape whose integer part is too large. */
  readonly bounded?: true;
  /** What is accepted, worded to follow "must be". */
  readonly expected: string;
  parse(text: string): T | typeof REFUSED;
  /** The text of a value, for links, where `String` would not give it. */
  write?(value: unknown): string | undefined;
  /** The values that a link can hold, worded like `expected`, where that would mislead. */
  readonly writable?: string;
}

const matchesWhole = (shape: RegExp): ((text: string) => boolean) => {
  // Sticky, with a look-ahead for the end: `^` and `$` would match at line breaks under the `m` flag.
  const whole = new RegExp(`(?:${shape.source})(?![^])`, `${shape.flags.replace(/[gy]/g, "")}y`);
  return (text) => {
    whole.lastIndex = 0;
    return whole.test(text);
  };
};

const shaped = <T>(
  type: CodecType,
  expected: string,
  shape: RegExp,
  convert: (text: string) => T | typeof REFUSED,
  more?: Pick<Codec, "bounded" | "write" | "writable">,
): Codec<T> => {
  // Built on first use, because an inline `match` makes its patterns anew for every request.
  let accepts: ((text: string) => boolean) | undefined;
  return {
    type,
    shape,
    expected,
    ...more,
    parse(text) {
      accepts ??= matchesWhole(shape);
      return accepts(text) ? convert(text) : REFUSED;
    },
  };
};

const followedBy = (first: RegExp, second: RegExp): RegExp =>
  new RegExp(`(?:${first.source})${second.source}`);

const same = (text: string): string => text;

const INTEGER = /-?[0-9]+/;
const DATE =
  /[0-9]{4}-(?:(?:0[1-9]|1[0-2])-(?:0[1-9]|1[0-9]|2[0-8])|(?:0[13-9]|1[0-2])-(?:29|30)|(?:0[13578]|1[02])-31)|(?:[0-9]{2}(?:0[48]|[2468][048]|[13579][26])|(?:[02468][048]|[13579][26])00)-02-29/;

// RFC 3339's, without the leap second, which a Date cannot hold.
const TIME =
  /[Tt](?:[01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9](?:\.[0-9]+)?(?:[Zz]|[+-](?:[01][0-9]|2[0-3]):[0-5][0-9])/;

const toInt = (text: string): number | typeof REFUSED => {
  const value = Number(text);
  // Adding zero turns -0 into 0.
  return Number.isSafeInteger(value) ? value + 0 : REFUSED;
};

/** Up to nine digits are read in one pass, which is three times as fast as testing the shape and converting. */
const withShortcut = (codec: Codec<number>): Codec<number> => ({
  ...codec,
  parse(text) {
    if (text.length > 9 || text === "") return codec.parse(text);
    let value = 0;
    for (let at = 0; at < text.length; at++) {
      const digit = text.charCodeAt(at) - 48;
      if (digit < 0 || digit > 9) return codec.parse(text);
      value = value * 10 + digit;
    }
    return value;
  },
});

const toNumber = (text: string): number | typeof REFUSED => {
  const value = Number(text);
  return Number.isFinite(value) ? value : REFUSED;
};

// Only capitals and three decimals are read alike by every engine.
const toInstant = (text: string): Date =>
  new Date(text.toUpperCase().replace(/\.\d+/, (fraction) => fraction.padEnd(4, "0").slice(0, 4)));

/**
 * The codecs that take no argument, by the name of their `param` function. Fields, templates, links and the
 * analyzer are derived from this table. Narrow ones stand first, which is their order of specificity.
 */
export const codecs: { readonly [Type in keyof CodecValues]: Codec<CodecValues[Type]> } = {
  boolean: /* @__PURE__ */ shaped("boolean", "true or false", /true|false/, (text) => text === "true"),
  uuid: /* @__PURE__ */ shaped(
    "uuid",
    "a UUID",
    /[0-9a-fA-F]{8}(?:-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}/,
    same,
  ),
  date: /* @__PURE__ */ shaped("date", "a real date, written YYYY-MM-DD", DATE, (text) => new Date(text), {
    writable: "a Date at midnight UTC, in the years 0 to 9999",
  }),
  dateTime: /* @__PURE__ */ shaped(
    "dateTime",
    "a real date and time with its offset, such as 2024-05-01T09:30:00Z",
    /* @__PURE__ */ followedBy(DATE, TIME),
    toInstant,
    {
      write: (value) => (value instanceof Date ? `${value.toJSON()}`.replace(".000Z", "Z") : undefined),
      writable: "a valid Date, in the years 0 to 9999",
    },
  ),
  int: /* @__PURE__ */ withShortcut(
    /* @__PURE__ */ shaped("int", "an integer", INTEGER, toInt, { bounded: true }),
  ),
  bigint: /* @__PURE__ */ shaped<bigint>("bigint", "an integer", INTEGER, BigInt),
  number: /* @__PURE__ */ shaped("number", "a decimal number", /-?[0-9]+(?:\.[0-9]+)?/, toNumber, {
    bounded: true,
    write: (value) => (Object.is(value, -0) ? "-0" : undefined),
  }),
  stem: /* @__PURE__ */ shaped("stem", "text without a dot", /[^.]+/, same),
  string: { type: "string", expected: "text", parse: same },
};

/** What `query.flag` reads. A path has no such param, since a flag may be absent. */
export const flagCodec: Codec<boolean> = /* @__PURE__ */ shaped(
  "flag",
  "one of: on, off, true, false, 1, 0, yes, no",
  /on|off|true|false|1|0|yes|no/i,
  (text) => /^(?:on|true|1|yes)$/i.test(text),
);

export const oneOfCodec = <T extends string>(values: readonly T[]): Codec<T> => {
  if (!Array.isArray(values)) throw new TypeError('oneOf takes a list of strings, such as ["a", "b"]');
  return {
    type: "oneOf",
    values,
    expected: "one of the allowed values",
    parse: (text) => (values.includes(text) ? (text as T) : REFUSED),
  };
};

export const regexCodec = (shape: RegExp): Codec<string> => {
  if (!(shape instanceof RegExp)) throw new TypeError("regex takes a regular expression, such as /[a-z]+/");
  return shaped("regex", "in the required format", shape, same);
};

export const customCodec = <T>(parse: (text: string) => Option<T>): Codec<T> => ({
  type: "custom",
  expected: "a valid value",
  parse(text) {
    const parsed = parse(text);
    if (parsed?._tag === "Some") return parsed.value;
    if (parsed?._tag === "None") return REFUSED;
    throw new TypeError("The parser of a custom param must return an fp-ts Option: some(value) or none");
  },
});
