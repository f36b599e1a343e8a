import type { IncomingMessage, ServerResponse } from "node:http";
import { type HeaderList, valuesIn } from "../../http/reply/header-list.js";

/** Those that only HTTP/1.1 has. HTTP/2 forbids them, and an HTTP/1.0 client would misread them. */
const HOP_BY_HOP = ["connection", "keep-alive", "proxy-connection", "te", "upgrade", "http2-settings"];

/** The headers to send to this client: the answer's own, with `length` and framing that fits. */
export const headersFor = (
  list: HeaderList,
  length: string | undefined,
  { message, response }: { readonly message: IncomingMessage; readonly response: ServerResponse },
): HeaderList => {
  const { httpVersion } = message;
  const hopByHop = httpVersion !== "2.0" && httpVersion !== "1.0";
  const headers: string[] = [];
  for (let at = 0; at < list.length; at += 2) {
    const name = list[at] as string;
    const value = list[at + 1] as string;
    if (name === "content-length" || name === "transfer-encoding" || name === "trailer") continue;
    if (name === "connection") {
      // Node takes any value but `close` as an order to keep the connection, whatever the client asked for.
      if (httpVersion === "2.0" || !/\b(?:close|upgrade)\b/i.test(value)) continue;
      headers.push(name, response.shouldKeepAlive || /\bclose\b/i.test(value) ? value : `${value}, close`);
    } else if (hopByHop || !HOP_BY_HOP.includes(name)) headers.push(name, value);
  }
  // Last, since Node garbles a Content-Disposition that follows it.
  if (length !== undefined) headers.push("content-length", length);
  return headers;
};

/** The headers of a host that an answer adds to. Any other it replaces. */
const ADDS_UP = ["set-cookie", "vary"];

/** Sets headers by name, the one way that every kind of response understands and its host can read back. */
export const setHeaders = (response: ServerResponse, list: HeaderList, http2: boolean): void => {
  for (const name of new Set(list.filter((_, at) => at % 2 === 0))) {
    const hosts = ADDS_UP.includes(name) ? [response.getHeader(name) ?? []].flat().map(String) : [];
    const values = [...hosts, ...valuesIn(list, name)];
    // Node's HTTP/2 throws at a second line of many headers, for which a list means the same.
    const joined = values.length === 1 || (http2 && name !== "set-cookie");
    response.setHeader(name, joined ? values.join(", ") : values);
  }
};

/** Whether the head has a byte that writing it as UTF-8, as Node does along with a string, would double. */
export const isLatin1Head = (response: ServerResponse): boolean => {
  const head = (response as { _header?: unknown })._header;
  return typeof head === "string" && /[\x80-\xff]/.test(head);
};

/** Sends the head ahead of its body. */
export const flushHead = (response: ServerResponse): void => {
  if (isLatin1Head(response)) response.write("", "latin1");
  // A mock has no such method.
  response.flushHeaders?.();
};
