import { decodeText } from "../../http/request/charset.js";

/** A name and its value. Where an escape in either is malformed, the value is `undefined`. */
export type Pair = readonly [name: string, value: string | undefined];

const bytesOf = (ascii: string): Uint8Array => {
  if (/%(?![0-9a-f]{2})/i.test(ascii)) throw new URIError("malformed escape");
  const binary = ascii.replace(/%(..)/g, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));
  return Uint8Array.from(binary, (char) => char.charCodeAt(0));
};

const unescaped = (written: string, charset: string): string | undefined => {
  const text = written.includes("+") ? written.replaceAll("+", " ") : written;
  if (!text.includes("%")) return text;
  try {
    // A sender of UTF-16 still escapes in UTF-8, as the WHATWG URL standard has it.
    if (charset.startsWith("utf")) return decodeURIComponent(text);
    // Whole runs, because in Shift_JIS and its kin an unescaped letter can be half of a character.
    return text.replace(/\p{ASCII}+/gu, (run) => decodeText(bytesOf(run), charset));
  } catch {
    return undefined;
  }
};

/** The pairs of a query string or form. Unlike `URLSearchParams`, it never replaces what it cannot read. */
export const parsePairs = (text: string, charset = "utf-8"): Pair[] => {
  const pairs: Pair[] = [];
  for (const written of text.split("&")) {
    if (written === "") continue;
    const equals = written.indexOf("=");
    const key = equals < 0 ? written : written.slice(0, equals);
    const name = unescaped(key, charset);
    if (name === undefined) pairs.push([key, undefined]);
    else pairs.push([name, equals < 0 ? "" : unescaped(written.slice(equals + 1), charset)]);
  }
  return pairs;
};
