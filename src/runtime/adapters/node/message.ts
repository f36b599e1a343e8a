import type { IncomingMessage } from "node:http";
import type { ServerHttp2Stream } from "node:http2";

/** The stream that carries a request, if it came over HTTP/2. */
export const http2StreamOf = (message: IncomingMessage): ServerHttp2Stream | undefined =>
  message.httpVersionMajor === 2 ? (message as { stream?: ServerHttp2Stream }).stream : undefined;

/** Whether the head of a request announces a body. */
export const hasBody = (message: IncomingMessage): boolean => {
  const length = message.headers["content-length"];
  if (length !== undefined) return Number(length) > 0;
  const stream = http2StreamOf(message);
  return stream ? !stream.endAfterHeaders : message.headers["transfer-encoding"] !== undefined;
};

/** Whether the stream was reset. Node ends the body of such an HTTP/2 request as if it were whole. */
export const wasReset = (message: IncomingMessage): boolean => {
  const stream = http2StreamOf(message);
  return stream !== undefined && (stream.aborted || stream.rstCode > 0);
};

/** The values of the lines that have this lower-case name, as they were sent. */
const linesOf = ({ rawHeaders = [] }: IncomingMessage, name: string): string[] =>
  rawHeaders.filter((_, at) => at % 2 === 1 && rawHeaders[at - 1]?.toLowerCase() === name);

/** Whether more than one line has this lower-case name. It runs for every request, so it allocates nothing. */
export const isRepeated = (message: IncomingMessage, name: string): boolean => {
  const { rawHeaders } = message;
  if (rawHeaders === undefined) return false;
  let alike = 0;
  for (let at = 0; at < rawHeaders.length; at += 2) {
    const sent = rawHeaders[at] as string;
    if (sent.length === name.length && (sent.charCodeAt(0) | 32) === name.charCodeAt(0)) alike++;
  }
  return alike > 1 && linesOf(message, name).length > 1;
};

/** The headers of which Node keeps the first line alone. */
const FIRST_ONLY = /* @__PURE__ */ new Set([
  "age",
  "authorization",
  "content-type",
  "etag",
  "expires",
  "from",
  "if-modified-since",
  "if-unmodified-since",
  "last-modified",
  "location",
  "max-forwards",
  "proxy-authorization",
  "referer",
  "retry-after",
  "server",
  "user-agent",
]);

/** A header by its lower-case name. Lines that differ are joined, as Fetch joins them. */
export const headerIn = (message: IncomingMessage, name: string): string | undefined => {
  const value: unknown = message.headers[name];
  if (typeof value !== "string") {
    // Lambda wrappers give numbers. Node's object has a prototype, so `constructor` finds a function.
    return Array.isArray(value) ? value.join(", ") : typeof value === "number" ? `${value}` : undefined;
  }
  if (!FIRST_ONLY.has(name) || !isRepeated(message, name)) return value;
  const lines = linesOf(message, name);
  // A host's middleware may have set another value.
  return lines[0] === value ? [...new Set(lines)].join(", ") : value;
};
