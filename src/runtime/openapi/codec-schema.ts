import { type Codec, type CodecType, REFUSED } from "../../pattern/codec.js";
import type { JsonSchema } from "./types.js";

/** Any other codec is a string of its shape. So is a `bigint`, which a client's number would round. */
const TYPED: { readonly [Type in CodecType]?: JsonSchema } = {
  int: { type: "integer" },
  number: { type: "number" },
  boolean: { type: "boolean" },
  flag: { type: "boolean" },
  uuid: { type: "string", format: "uuid" },
  date: { type: "string", format: "date" },
  dateTime: { type: "string", format: "date-time" },
};

const ESCAPE = String.raw`\\(?:[pPu]\{[^}]*\}|k<[^>]*>|u\w{4}|x\w\w|c\w|.)`;

const inOtherCase = (text: string): string =>
  text === text.toLowerCase() ? text.toUpperCase() : text.toLowerCase();

/** The same expression without the `i` flag, which a JSON Schema cannot have. */
const inEitherCase = (source: string): string => {
  const inClass = new RegExp(`${ESCAPE}|([a-z]-[a-z]|[A-Z]-[A-Z]|[a-zA-Z])`, "g");
  const tokens = new RegExp(String.raw`${ESCAPE}|\(\?<\w+>|(\[(?:\\.|[^\]\\])*\])|([a-zA-Z])`, "g");
  return source.replace(tokens, (token, set?: string, letter?: string) => {
    if (letter) return `[${letter}${inOtherCase(letter)}]`;
    return set?.replace(inClass, (item, letters?: string) => item + inOtherCase(letters ?? "")) ?? token;
  });
};

const shapeSchema = (shape: RegExp): JsonSchema => {
  const pattern = `^(?:${shape.ignoreCase ? inEitherCase(shape.source) : shape.source})$`;
  try {
    // Validators read patterns with the `u` flag, and refuse a whole document for one that does not compile.
    new RegExp(pattern, "u");
    return { pattern };
  } catch {
    return { description: `Matches ${shape} whole` };
  }
};

/** The values that a param or a field accepts. */
export const codecSchema = ({ type, values, shape }: Codec): JsonSchema => ({
  ...(TYPED[type] ?? {
    type: "string",
    ...(values ? { enum: [...values] } : shape ? shapeSchema(shape) : { minLength: 1 }),
  }),
});

/** A field's default as a value of its schema, if a client could have sent it. */
export const defaultOf = (codec: Codec, value: unknown): unknown => {
  const { type } = codecSchema(codec);
  if (type !== "string") return typeof value === (type === "boolean" ? type : "number") ? value : undefined;
  const day = codec.type === "date" && value instanceof Date ? value.toJSON()?.slice(0, 10) : undefined;
  const plain = typeof value === "string" || typeof value === "bigint" ? String(value) : undefined;
  const text = day ?? codec.write?.(value) ?? plain;
  // The parser of a custom codec is the user's, and is not run.
  return text && codec.type !== "custom" && codec.parse(text) !== REFUSED ? text : undefined;
};
