import { encoder } from "../../http/reply/byte-stream.js";
import { formText } from "./form-text.js";

/** A body that the host has read, as bytes again, with the headers that no longer say what was sent. */
export interface ParsedBody {
  readonly bytes: Uint8Array;
  readonly headers: Readonly<Record<string, string | undefined>>;
}

/** Where hosts and their plugins leave a body. */
export interface Parsed {
  readonly body?: unknown;
  readonly rawBody?: unknown;
}

/** What is known of a body from before the host read it. */
interface Sent {
  readonly type: string | undefined;
  /** Its size in bytes, unless it came in chunks or compressed. */
  readonly length: string | undefined;
  readonly parsesJson: boolean;
  /** Set for a request that a test made, with a value for a body and often no headers. */
  readonly mock: boolean;
}

const sizeOf = (text: string): string => `${Buffer.byteLength(text)}`;

/** Whether a string is the text of a JSON body, or else the value of one. The value is the shorter by its quotes. */
const isJsonText = (body: string, { length, parsesJson }: Sent): boolean => {
  if (length === sizeOf(body)) return true;
  return (
    !parsesJson &&
    (length === undefined || (length !== sizeOf(JSON.stringify(body)) && /^\s*[[{"]/.test(body)))
  );
};

const textOf = (body: unknown, type: string, sent: Sent): string | undefined => {
  if (body === undefined) return undefined;
  if (/[/+]json$/.test(type))
    return typeof body === "string" && isJsonText(body, sent) ? body : JSON.stringify(body);
  if (typeof body === "string") {
    // The host has put U+FFFD in the place of bytes that were no text.
    const garbled = body.includes("\uFFFD") && sent.length !== undefined && sent.length !== sizeOf(body);
    return garbled ? undefined : body;
  }
  if (type === "application/x-www-form-urlencoded") return formText(body);
  return undefined;
};

const withBytes = (bytes: Uint8Array, type: string | undefined): ParsedBody => ({
  bytes,
  headers: {
    "content-type": type,
    "content-length": `${bytes.length}`,
    "content-encoding": undefined,
    "transfer-encoding": undefined,
  },
});

/** The bytes that the host kept, or else its value written out again; `undefined` if neither can be had. */
export const parsedBody = (parsed: Parsed, sent: Sent): ParsedBody | undefined => {
  const { rawBody } = parsed;
  if (rawBody instanceof Uint8Array) return withBytes(rawBody, sent.type);
  const { body } = parsed;
  if (body instanceof Uint8Array) return withBytes(body, sent.type);
  const isValue = typeof body === "object" && body !== null && Object.keys(body).length > 0;
  const contentType = sent.type ?? (sent.mock && isValue ? "application/json" : undefined);
  const type = contentType?.split(";")[0]?.trim().toLowerCase() ?? "";
  const text = typeof rawBody === "string" ? rawBody : textOf(body, type, sent);
  if (text === undefined) return sent.mock && !isValue ? { bytes: new Uint8Array(), headers: {} } : undefined;
  // The other parameters stay: a multipart body needs its boundary.
  return withBytes(encoder.encode(text), contentType?.replace(/(;\s*charset\s*=)[^;]*/i, "$1utf-8"));
};
