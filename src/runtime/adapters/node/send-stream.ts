import { RejectionError } from "../../http/rejection.js";
import type { Answer } from "../../http/reply/answer.js";
import type { InternalReq } from "../../http/request/internal-req.js";
import { report } from "../../http/run-routes.js";
import { isGone, onDeparture } from "./departure.js";
import type { NodeExchange } from "./exchange.js";
import { flushHead } from "./reply-head.js";

/** The status is gone, so cutting the connection is the only way left to say that the reply is not whole. */
export const cut = (error: unknown, req: InternalReq): void => {
  const exchange = req.exchange as NodeExchange;
  if (!isGone(exchange) && !(error instanceof RejectionError)) report(error, req);
  // Without an error, HTTP/2 ends the stream as if it were whole.
  exchange.response.destroy?.(
    exchange.message.httpVersionMajor > 1 ? new Error("The reply was cut") : undefined,
  );
};

/** The most that is written to an HTTP/2 stream at once. Node shows no progress within one write. */
export const HTTP2_WRITE: number = 2 ** 16;

/** Hosts that wrap a response expect Node's own kind of bytes. */
export const asBuffer = (bytes: Uint8Array): Buffer =>
  Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

// A body that is longer or shorter than it said would garble the next reply on the connection.
const wrongLength = (sent: number, stated: number): Error =>
  Object.assign(new Error(`The reply has ${sent} bytes, and its Content-Length says ${stated}`), {
    code: "ERR_HTTP_CONTENT_LENGTH_MISMATCH",
  });

/** A stream that its client asks for again when it ends, so that a closing server need not wait for it. */
const reconnects = (answer: Answer, req: InternalReq): boolean =>
  req[0] === "GET" && answer.header("content-type")?.startsWith("text/event-stream") === true;

/** Writes the body as fast as the client takes it, once the head is written. `length` may be NaN. It never rejects. */
export const sendStream = async (
  answer: Answer,
  reader: ReadableStreamDefaultReader<Uint8Array>,
  req: InternalReq,
  length: number,
): Promise<void> => {
  const exchange = req.exchange as NodeExchange;
  const { response, config } = exchange;
  let wake: (() => void) | undefined;
  let cancelled = false;
  const cancel = (): void => {
    if (cancelled) return;
    cancelled = true;
    reader.cancel().catch((error) => error?.name === "AbortError" || report(error, req));
    wake?.();
  };
  const dismiss = (): void => {
    cancel();
    exchange.controller?.abort();
  };
  try {
    onDeparture(exchange, cancel);
    if (reconnects(answer, req)) config.endless.add(dismiss);
    // By way of the event loop, or a fast client with a fast source would starve every other request.
    response.on("drain", () => wake && setImmediate(wake));
    flushHead(response);
    const step = exchange.message.httpVersionMajor === 2 ? HTTP2_WRITE : Number.POSITIVE_INFINITY;
    let sent = 0;
    for (let next = await reader.read(); !next.done; next = await reader.read()) {
      const chunk = asBuffer(next.value);
      sent += chunk.length;
      if (sent > length) throw wrongLength(sent, length);
      for (let at = 0; at < chunk.length && !cancelled; at += step) {
        // The response of a Lambda wrapper returns nothing, and never drains.
        if (response.write(chunk.subarray(at, at + step)) !== false || cancelled) continue;
        await new Promise<void>((resolve) => {
          wake = resolve;
        });
      }
    }
    if (isGone(exchange)) return;
    if (sent < length) throw wrongLength(sent, length);
    response.end();
  } catch (error) {
    cut(error, req);
    cancelled = true;
    reader.cancel().catch(() => {});
  } finally {
    config.endless.delete(dismiss);
  }
};
