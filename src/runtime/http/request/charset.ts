import { rejectionError } from "../rejection.js";
import { clipped } from "./clipped.js";

const lenient = /* @__PURE__ */ new TextDecoder();
const strict = /* @__PURE__ */ new TextDecoder("utf-8", { fatal: true });

/** Deno's strict decoder is several times slower. The lenient one marks every fault, so only a mark calls for it. */
const decodeUtf8 = (bytes: Uint8Array): string => {
  const text = lenient.decode(bytes);
  return text.includes("\uFFFD") ? strict.decode(bytes) : text;
};

/** The charset that a byte-order mark states, else the one in a `Content-Type`, else the one `otherwise` used. */
export const charsetOf = (bytes: Uint8Array, contentType = "", otherwise = "utf-8"): string => {
  const mark = ((bytes[0] ?? 0) << 8) | (bytes[1] ?? 0);
  if (mark === 0xfffe) return bytes[2] === 0 && bytes[3] === 0 ? "utf-32le" : "utf-16le";
  if (mark === 0xfeff) return "utf-16be";
  if (mark === 0xefbb && bytes[2] === 0xbf) return "utf-8";
  if (contentType === "" || !contentType.includes(";")) return otherwise;
  return /;\s*charset\s*=\s*["']?([^\s;"']+)/i.exec(contentType)?.[1]?.toLowerCase() ?? otherwise;
};

/**
 * A strict decoder, which drops a byte-order mark: bytes that do not fit are refused, never replaced. One that has
 * thrown may hold half of a character.
 */
export const decoderFor = (charset: string): ((bytes: Uint8Array) => string) => {
  if (charset === "utf-8") return decodeUtf8;
  try {
    const decoder = new TextDecoder(charset, { fatal: true });
    // Streaming keeps Node off a shortcut that reads windows-1252 as Latin-1 and so loses "€".
    return (bytes) => decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    throw rejectionError(415, `The charset "${clipped(charset)}" is not supported`);
  }
};

export const decodeText = (bytes: Uint8Array, charset: string, subject = "The body"): string => {
  const decode = decoderFor(charset);
  try {
    return decode(bytes);
  } catch {
    throw rejectionError(400, `${subject} is not valid ${charset}; name its charset in Content-Type`);
  }
};
