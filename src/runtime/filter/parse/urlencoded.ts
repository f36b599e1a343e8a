import type { Pair } from "../../../pattern/keys.js";
import { rejectionError } from "../../http/rejection.js";
import { charsetOf, decoderFor, decodeText } from "../../http/request/charset.js";

export const MALFORMED_ESCAPE = "has a malformed percent-escape, or one in another charset";

const digitOf = (byte = 0): number => {
  const lower = byte | 32;
  return byte >= 48 && byte <= 57 ? byte - 48 : lower >= 97 && lower <= 102 ? lower - 87 : Number.NaN;
};

/** The bytes that text stands for. A `%` that starts no escape is itself, as in the WHATWG URL standard. */
const bytesOf = (text: string): Uint8Array => {
  const bytes = new TextEncoder().encode(text);
  let size = 0;
  for (let at = 0; at < bytes.length; at++) {
    const escaped = bytes[at] === 37 ? digitOf(bytes[at + 1]) * 16 + digitOf(bytes[at + 2]) : Number.NaN;
    bytes[size++] = escaped >= 0 ? escaped : (bytes[at] as number);
    if (escaped >= 0) at += 2;
  }
  return bytes.subarray(0, size);
};

/** Text without its percent-escapes, or `undefined` if they do not spell text in the charset. */
export const unescaped = (text: string, charset: string): string | undefined => {
  if (!text.includes("%")) return text;
  try {
    if (!charset.startsWith("utf")) {
      const decode = decoderFor(charset);
      // Whole runs, because in Shift_JIS and its kin an unescaped letter can be half of a character.
      return text.replace(/[\0-\x7f]+/g, (run) => (run.includes("%") ? decode(bytesOf(run)) : run));
    }
    // A sender of UTF-16 still escapes in UTF-8, as the standard has it.
    return /%(?![0-9a-f]{2})/i.test(text)
      ? new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytesOf(text))
      : decodeURIComponent(text);
  } catch {
    return undefined;
  }
};

/**
 * The pairs of a query string or form, and no more than one past `limit`. Unlike `URLSearchParams`, it never
 * replaces what it cannot read.
 */
export const parsePairs = (text: string, charset = "utf-8", limit = Infinity): Pair[] => {
  const pairs: Pair[] = [];
  for (let at = 0, end = 0; at < text.length && pairs.length <= limit; at = end + 1) {
    end = text.indexOf("&", at);
    if (end < 0) end = text.length;
    if (end === at) continue;
    const sent = text.slice(at, end);
    // `replaceAll` would take forty bytes for each plus sign.
    const written = sent.includes("+") ? sent.split("+").join(" ") : sent;
    const equals = written.indexOf("=");
    const key = equals < 0 ? written : written.slice(0, equals);
    const name = unescaped(key, charset);
    if (name === undefined) pairs.push([key, undefined]);
    else pairs.push([name, equals < 0 ? "" : unescaped(written.slice(equals + 1), charset)]);
  }
  return pairs;
};

const AMPERSAND = 38;
const EQUALS = 61;
const PERCENT = 37;
const PLUS = 43;

/**
 * The first value under exactly this key that is not empty, in one pass: `undefined` if there is none, and `null` if
 * the text has anything to unescape.
 */
export const plainValue = (text: string, key: string): string | null | undefined => {
  let value: string | undefined;
  // Where the pair starts, and how far it has agreed with the key, or -1.
  for (let at = 0, start = 0, agreed = 0; at <= text.length; at++) {
    const char = at < text.length ? text.charCodeAt(at) : AMPERSAND;
    if (char === PERCENT || char === PLUS) return null;
    if (char === AMPERSAND) {
      if (agreed > key.length && at > start + agreed) value ??= text.slice(start + agreed, at);
      start = at + 1;
      agreed = 0;
    } else if (agreed === key.length) agreed = char === EQUALS ? agreed + 1 : -1;
    else if (agreed >= 0 && agreed < key.length)
      agreed = char === key.charCodeAt(agreed) && char !== EQUALS ? agreed + 1 : -1;
  }
  return value;
};

/** The charset that a browser has written into a hidden field of this name, as HTML has it do. */
const CHARSET_FIELD = /(?:^|&)_charset_=([\w.-]{1,40})(?:&|\s|$)/;

/**
 * The pairs of a URL-encoded body.
 * @throws RejectionError for more than `limit`, and for bytes that do not fit the charset.
 */
export const parseForm = (bytes: Uint8Array, contentType: string, limit: number): Pair[] => {
  const stated = charsetOf(bytes, contentType, "");
  const sent = decodeText(bytes, stated || "utf-8");
  // A form posted from a file ends in the file's blank lines; a line break in a value would be escaped.
  const trimmed = sent.trimEnd();
  const text = /[\r\n]/.test(sent.slice(trimmed.length)) ? trimmed : sent;
  const pairs = parsePairs(text, stated || CHARSET_FIELD.exec(text)?.[1]?.toLowerCase(), limit);
  if (pairs.length > limit) throw rejectionError(413, `The form has more than the limit of ${limit} keys`);
  return pairs;
};
