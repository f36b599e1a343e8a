/** How a file stores its text, kept so that an edited file can be written back the same way. */
export interface Encoding {
  readonly charset: "utf-8" | "utf-16le" | "utf-16be";
  readonly bom: boolean;
}

export interface Decoded {
  /** The text without its byte-order mark. Line ends are as written. */
  readonly text: string;
  readonly encoding: Encoding;
  /** Offset in `text` of the first bytes that are not valid in the encoding; they read as U+FFFD. */
  readonly invalidAt: number | undefined;
}

const BOM = "\uFEFF";

const detect = ([first, second, third]: Uint8Array): Encoding => {
  if (first === 0xff && second === 0xfe) return { charset: "utf-16le", bom: true };
  if (first === 0xfe && second === 0xff) return { charset: "utf-16be", bom: true };
  // Source starts with an ASCII character, so a zero byte beside it gives unmarked UTF-16 away.
  if (first && second === 0) return { charset: "utf-16le", bom: false };
  if (first === 0 && second) return { charset: "utf-16be", bom: false };
  return { charset: "utf-8", bom: first === 0xef && second === 0xbb && third === 0xbf };
};

/** The bytes of `text` in this encoding. */
export const encode = (text: string, { charset, bom }: Encoding): Uint8Array => {
  const bytes = Buffer.from(bom ? BOM + text : text, charset === "utf-8" ? "utf8" : "utf16le");
  return charset === "utf-16be" ? bytes.swap16() : bytes;
};

/** Reads UTF-8 or UTF-16, with or without a byte-order mark. */
export const decode = (bytes: Uint8Array): Decoded => {
  const encoding = detect(bytes);
  const text = new TextDecoder(encoding.charset).decode(bytes);
  const replaced = text.indexOf("\uFFFD");
  const intact = replaced < 0 || Buffer.compare(encode(text, encoding), bytes) === 0;
  return { text, encoding, invalidAt: intact ? undefined : replaced };
};
