import { SEGMENTS } from "../../pattern/subject.js";
import { isPromise } from "../fp.js";
import { encoder } from "../http/reply/byte-stream.js";
import type { InternalReq } from "../http/request/internal-req.js";
import { report } from "../http/run-routes.js";
import { startPings, stopPings } from "./heartbeat.js";
import { BUFFER, LIMIT, PING, type ServerSocket, type WebSocketOptions } from "./options.js";

/** A runtime's own socket, as far as a session uses it. */
export interface Transport {
  readonly bufferedAmount?: number;
  send(data: string | Uint8Array): unknown;
  close(code: number, reason: string): void;
  /** These two are absent where the runtime pings by itself. */
  ping?(): unknown;
  terminate?(): void;
}

/** An upgrade that a Fetch runtime is to make. */
export interface Opening {
  /** The runtime's own object. */
  readonly request: Request;
  /** Those of the 101, apart from what the runtime writes itself. */
  readonly headers: Headers;
  readonly protocol: string;
  readonly options: WebSocketOptions;
  start(transport: Transport): Session;
}

export const TOO_LARGE = "The message is too large";

/** The codes that may be sent: RFC 6455, 7.4, and IANA's registry. */
const isCloseCode = (code: number): boolean =>
  Number.isInteger(code) &&
  ((code >= 1000 && code <= 1003) || (code >= 1007 && code <= 1014) || (code >= 3000 && code <= 4999));

const bytesOf = (data: unknown): Uint8Array => {
  if (data instanceof Uint8Array) return data;
  if (ArrayBuffer.isView(data)) return new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
  if (data instanceof ArrayBuffer) return new Uint8Array(data);
  throw new TypeError("A socket sends a string or bytes. For a value, send JSON.stringify(value)");
};

const exceeds = (data: string | Uint8Array, limit: number): boolean =>
  data.length > limit ||
  // No UTF-16 unit takes more than three bytes, so most text need not be encoded to be measured.
  (typeof data === "string" && data.length * 3 > limit && encoder.encode(data).length > limit);

/** One open WebSocket. It holds every rule, so that each runtime only passes its events on. */
export class Session implements ServerSocket {
  readonly protocol: string;
  readonly #transport: Transport;
  readonly #options: WebSocketOptions;
  readonly #req: InternalReq;
  readonly #controller: AbortController | undefined;
  #closed = false;
  #heard = true;

  constructor(
    transport: Transport,
    options: WebSocketOptions,
    req: InternalReq,
    protocol: string,
    controller?: AbortController,
  ) {
    this.#controller = controller;
    this.protocol = protocol;
    this.#transport = transport;
    this.#options = options;
    this.#req = req;
  }

  get bufferedAmount(): number {
    return this.#transport.bufferedAmount ?? 0;
  }

  send(data: string | ArrayBufferView | ArrayBuffer): boolean {
    const message = typeof data === "string" ? data : bytesOf(data);
    // Before the message is counted, so that one of any size can be sent to a client that keeps up.
    if (this.bufferedAmount > (this.#options.buffer ?? BUFFER))
      this.close(1008, "The client reads too slowly");
    if (this.#closed) return false;
    this.#transport.send(message);
    return true;
  }

  close(code = 1000, reason = ""): void {
    if (!isCloseCode(code)) {
      throw new RangeError(`A close code is 1000 to 1003, 1007 to 1014 or 3000 to 4999, not ${code}`);
    }
    if (typeof reason !== "string" || exceeds(reason, 123)) {
      throw new RangeError("A close reason is a string of at most 123 bytes");
    }
    if (this.#closed) return;
    this.ended(code, reason);
    this.#transport.close(code, reason);
  }

  opened(): void {
    // Matching is over, and what it has left on the request would be kept for as long as the socket.
    this.#req.missTracker = undefined;
    this.#req[1][SEGMENTS] = undefined;
    const ping = this.#options.ping ?? PING;
    if (this.#transport.ping && Number.isFinite(ping)) startPings(this, ping);
    this.#call(this.#options.open);
  }

  received(data: string | Uint8Array): void {
    if (this.#closed) return;
    this.#heard = true;
    if (exceeds(data, this.#options.limit ?? LIMIT)) this.close(1009, TOO_LARGE);
    else this.#call(this.#options.message, data);
  }

  ponged(): void {
    this.#heard = true;
  }

  pingOrDrop(): void {
    if (this.#heard) this.#transport.ping?.();
    else this.drop();
    this.#heard = false;
  }

  drop(): void {
    this.#transport.terminate?.();
  }

  ended(code: number, reason: string): void {
    if (this.#closed) return;
    this.#closed = true;
    stopPings(this, this.#options.ping ?? PING);
    // Not from within the `send` or `close` that led here, whose caller may be halfway through something.
    queueMicrotask(() => {
      this.#controller?.abort();
      this.#call(this.#options.close, code, reason);
    });
  }

  #call<Args extends unknown[]>(
    callback: ((socket: ServerSocket, ...args: Args) => unknown) | undefined,
    ...args: Args
  ): void {
    try {
      const result = callback?.call(this.#options, this, ...args);
      if (isPromise(result)) result.then(undefined, (error) => this.#fail(error));
    } catch (error) {
      this.#fail(error);
    }
  }

  #fail(error: unknown): void {
    // Work that stops because the socket has closed is no fault.
    if (this.#closed && (error as Error | undefined)?.name === "AbortError") return;
    report(error, this.#req);
    this.close(1011);
  }
}
