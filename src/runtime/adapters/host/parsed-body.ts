import { encoder } from "../../http/reply/byte-stream.js";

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

const pairsOf = (value: unknown, key: string): [string, string][] => {
  if (typeof value !== "object" || value === null) return [[key, String(value)]];
  return Object.entries(value).flatMap(([name, inner]) => {
    const repeated = Array.isArray(value) && typeof inner !== "object";
    return pairsOf(inner, repeated ? key : key ? `${key}[${name}]` : name);
  });
};

const textOf = (body: unknown, type: string): string | undefined => {
  if (body === undefined) return undefined;
  if (/[/+]json$/.test(type)) return JSON.stringify(body);
  if (typeof body === "string") return body;
  if (type === "application/x-www-form-urlencoded") return `${new URLSearchParams(pairsOf(body, ""))}`;
  return undefined;
};

/** The bytes that the host kept, or else its value written out again; `undefined` if neither can be had. */
export const parsedBody = ({ body, rawBody }: Parsed, contentType = ""): ParsedBody | undefined => {
  const withBytes = (bytes: Uint8Array, type: string): ParsedBody => ({
    bytes,
    headers: {
      "content-type": type || undefined,
      "content-length": `${bytes.length}`,
      "content-encoding": undefined,
      "transfer-encoding": undefined,
    },
  });
  if (rawBody instanceof Uint8Array) return withBytes(rawBody, contentType);
  if (body instanceof Uint8Array) return withBytes(body, contentType);
  const type = (contentType.split(";")[0] as string).trim().toLowerCase();
  const text = typeof rawBody === "string" ? rawBody : textOf(body, type);
  return text === undefined ? undefined : withBytes(encoder.encode(text), type && `${type}; charset=utf-8`);
};
