import type { Option } from "fp-ts/lib/Option.js";

/** What `parse` gives for text that it refuses. `undefined` would not do: a custom param may yield it. */
export const REFUSED: unique symbol = /* @__PURE__ */ Symbol.for("routecase.refused");

export type CodecType =
  | "string"
  | "stem"
  | "int"
  | "bigint"
  | "number"
  | "boolean"
  | "uuid"
  | "date"
  | "oneOf"
  | "regex"
  | "custom";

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
): Codec<T> => {
  // Built on first use, because an inline `match` makes its patterns anew for every request.
  let accepts: ((text: string) => boolean) | undefined;
  return {
    type,
    shape,
    expected,
    parse(text) {
      accepts ??= matchesWhole(shape);
      return accepts(text) ? convert(text) : REFUSED;
    },
  };
};

const same = (text: string): string => text;

const INTEGER = /-?[0-9]+/;
const DATE =
  /[0-9]{4}-(?:(?:0[1-9]|1[0-2])-(?:0[1-9]|1[0-9]|2[0-8])|(?:0[13-9]|1[0-2])-(?:29|30)|(?:0[13578]|1[02])-31)|(?:[0-9]{2}(?:0[48]|[2468][048]|[13579][26])|(?:[02468][048]|[13579][26])00)-02-29/;

const string: Codec<string> = { type: "string", expected: "text", parse: same };

const bounded = (codec: Codec<number>): Codec<number> => ({ ...codec, bounded: true });

const int = /* @__PURE__ */ bounded(
  /* @__PURE__ */ shaped("int", "an integer", INTEGER, (text) => {
    const value = Number(text);
    // Adding zero turns -0 into 0.
    return Number.isSafeInteger(value) ? value + 0 : REFUSED;
  }),
);

const number = /* @__PURE__ */ bounded(
  /* @__PURE__ */ shaped("number", "a decimal number", /-?[0-9]+(?:\.[0-9]+)?/, (text) => {
    const value = Number(text);
    return Number.isFinite(value) ? value : REFUSED;
  }),
);

/** The codecs that take no argument, by the name of their `param` function. */
export const codecs = {
  string,
  stem: /* @__PURE__ */ shaped("stem", "text without a dot", /[^.]+/, same),
  int,
  bigint: /* @__PURE__ */ shaped<bigint>("bigint", "an integer", INTEGER, BigInt),
  number,
  boolean: /* @__PURE__ */ shaped("boolean", "true or false", /true|false/, (text) => text === "true"),
  uuid: /* @__PURE__ */ shaped(
    "uuid",
    "a UUID",
    /[0-9a-fA-F]{8}(?:-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}/,
    same,
  ),
  date: /* @__PURE__ */ shaped<Date>(
    "date",
    "a real date, written YYYY-MM-DD",
    DATE,
    (text) => new Date(text),
  ),
} as const;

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
