import { TOKEN } from "../../pattern/method.js";
import { checkedDelay } from "../http/delay.js";
import type { Req } from "../http/request/req.js";

/**
 * The server's end of a WebSocket. Every callback gets the same object, so it can be a key.
 * @example const room = new Set<ServerSocket>();
 */
export interface ServerSocket {
  /** The subprotocol that was agreed on, or `""`. */
  readonly protocol: string;
  /** How many bytes have been sent, and not yet taken by the network. */
  readonly bufferedAmount: number;
  /** Sends a string as text, and bytes as binary. Returns false, and sends nothing, once the socket is closed. */
  send(data: string | ArrayBufferView | ArrayBuffer): boolean;
  /** Closes with a code, 1000 unless given, and a reason of at most 123 bytes. */
  close(code?: number, reason?: string): void;
}

/**
 * What a WebSocket does, and what it accepts. A callback that throws or rejects closes it with 1011.
 * @example const echo: WebSocketOptions = { message: (socket, data) => socket.send(data), limit: 4096 };
 */
export interface WebSocketOptions {
  readonly open?: (socket: ServerSocket) => unknown;
  /** Text arrives as a string, and binary as bytes. */
  readonly message?: (socket: ServerSocket, data: string | Uint8Array) => unknown;
  /** Runs once, with the code of the side that closed first: 1006 if the connection was lost. */
  readonly close?: (socket: ServerSocket, code: number, reason: string) => unknown;
  /** The subprotocols that the server speaks, best first. */
  readonly protocols?: readonly string[];
  /** The other origins whose pages may connect: `"*"`, some such as `https://app.example.com`, or a test. */
  readonly origins?: string | readonly string[] | ((origin: string, req: Req) => boolean);
  /** The most bytes in a message that arrives: 1 MiB unless given. A larger one closes the socket with 1009. */
  readonly limit?: number;
  /** The most bytes that may wait for a slow client: 8 MiB unless given. Sending more closes with 1008. */
  readonly buffer?: number;
  /** Milliseconds between pings: 30,000 unless given. A client that is silent until the next one is dropped. */
  readonly ping?: number;
}

export const LIMIT = 1_048_576;
export const BUFFER = 8_388_608;
export const PING = 30_000;

const NAMES = ["open", "message", "close", "protocols", "origins", "limit", "buffer", "ping"];

/** Throws what is wrong with the options, while there is still a request to answer with a 500. */
export const checkOptions = (options: WebSocketOptions): void => {
  if (typeof options !== "object" || options === null || Array.isArray(options)) {
    throw new TypeError("websocket() takes an object, such as { open, message, close }");
  }
  // An instance of a class may have fields of its own.
  const unknown =
    options.constructor === Object && Object.keys(options).find((name) => !NAMES.includes(name));
  if (unknown) throw new TypeError(`websocket() has no option "${unknown}". It has: ${NAMES.join(", ")}`);
  for (const name of ["open", "message", "close"] as const) {
    if (options[name] !== undefined && typeof options[name] !== "function") {
      throw new TypeError(`websocket() takes ${name} as a function`);
    }
  }
  for (const name of ["limit", "buffer"] as const) {
    const bytes = options[name] ?? 1;
    if (typeof bytes !== "number" || !(bytes >= 1)) {
      throw new RangeError(`websocket() takes ${name} as a number of bytes, 1 or more`);
    }
  }
  const { protocols = [], ping = PING } = options;
  if (!Array.isArray(protocols) || !protocols.every((name) => typeof name === "string" && TOKEN.test(name))) {
    throw new TypeError('websocket() takes protocols as a list of names, such as ["chat.v2"]');
  }
  checkedDelay(ping, "The ping");
};
