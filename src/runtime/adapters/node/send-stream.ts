import { RejectionError } from "../../http/rejection.js";
import type { Answer } from "../../http/reply/answer.js";
import type { InternalReq } from "../../http/request/internal-req.js";
import { report } from "../../http/run-routes.js";
import { isGone, onDeparture } from "./departure.js";
import type { NodeExchange } from "./exchange.js";

/** The status is gone, so cutting the connection is the only way left to say that the reply is not whole. */
export const cut = (error: unknown, req: InternalReq): void => {
  const { response } = req.exchange as NodeExchange;
  if (!isGone(response) && !(error instanceof RejectionError)) report(error, req);
  // Without an error, HTTP/2 ends the stream as if it were whole.
  response.destroy(response.req.httpVersionMajor > 1 ? new Error("The reply was cut") : undefined);
};

/** A stream that its client asks for again when it ends, so that a closing server need not wait for it. */
const reconnects = (answer: Answer, req: InternalReq): boolean =>
  req[0] === "GET" && answer.header("content-type")?.startsWith("text/event-stream") === true;

/** Writes the body as fast as the client takes it, once the head is written. It never rejects. */
export const sendStream = async (
  answer: Answer,
  reader: ReadableStreamDefaultReader<Uint8Array>,
  req: InternalReq,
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
    onDeparture(response, cancel);
    if (reconnects(answer, req)) config.endless.add(dismiss);
    // A body that is longer or shorter than it said would garble the next reply on the connection.
    response.strictContentLength = true;
    // By way of the event loop, or a fast client with a fast source would starve every other request.
    response.on("drain", () => wake && setImmediate(wake)).flushHeaders();
    for (let next = await reader.read(); !next.done; next = await reader.read()) {
      if (response.write(next.value) || cancelled) continue;
      await new Promise<void>((resolve) => {
        wake = resolve;
      });
    }
    if (!isGone(response)) response.end();
  } catch (error) {
    cut(error, req);
    cancelled = true;
    reader.cancel().catch(() => {});
  } finally {
    config.endless.delete(dismiss);
  }
};
