import { type Codec, REFUSED } from "../../pattern/codec.js";

/** Thrown for a value that no URL would give back. */
export class Unwritable extends TypeError {
  constructor(name: string, reason: string) {
    super(`href: the value of ${JSON.stringify(name)} ${reason}`);
  }
}

/** A number without the exponent that `String` gives to large and small ones. */
const decimal = (value: number): string => {
  const [, sign, first, later = "", power] = /^(-?)(\d)(?:\.(\d+))?e(.+)$/.exec(`${value}`) ?? [];
  if (power === undefined) return `${value}`;
  const digits = `${first}${later}`;
  return Number(power) > 0
    ? `${sign}${digits.padEnd(Number(power) + 1, "0")}`
    : `${sign}0.${"0".repeat(-Number(power) - 1)}${digits}`;
};

/** A value as text, or `undefined` if it has none of its own. */
export const textOf = (value: unknown): string | undefined => {
  if (typeof value === "number") return decimal(value);
  if (value instanceof Date) return value.toJSON()?.replace("T00:00:00.000Z", "");
  if (value === undefined || value === null || typeof value === "symbol") return undefined;
  const write = (value as { toString?: unknown }).toString;
  return typeof write !== "function" || write === Object.prototype.toString ? undefined : String(value);
};

/** Whether a value came back as it went in. Objects, such as dates, are compared by their text. */
export const cameBack = (given: unknown, parsed: unknown): boolean =>
  typeof given === "object" && typeof parsed === "object"
    ? textOf(given) === textOf(parsed)
    : given === parsed;

/** The text of a value that is neither missing nor empty. */
export const present = (name: string, value: unknown): string => {
  if (value === undefined || value === null) throw new Unwritable(name, "is missing");
  const text = textOf(value);
  if (text === undefined) throw new Unwritable(name, "has no text: give it a toString method");
  if (text === "") throw new Unwritable(name, "is empty");
  return text;
};

/** The text from which `codec` gives this value back. */
export const spell = (name: string, codec: Codec, value: unknown): string => {
  const text = codec.write?.(value) ?? present(name, value);
  const parsed = codec.parse(text);
  if (parsed !== REFUSED && cameBack(value, parsed)) return text;
  if (codec.writable) throw new Unwritable(name, `must be ${codec.writable}`);
  if (parsed === REFUSED)
    throw new Unwritable(name, `must be ${codec.values?.join(" or ") ?? codec.expected}`);
  const reason = typeof parsed === typeof value ? "would come back changed" : `must be a ${typeof parsed}`;
  throw new Unwritable(name, reason);
};

export const escaped = (name: string, text: string): string => {
  try {
    return encodeURIComponent(text);
  } catch {
    throw new Unwritable(name, "has half of a surrogate pair, which a URL cannot hold");
  }
};
