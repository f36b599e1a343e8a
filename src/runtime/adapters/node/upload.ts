import type { IncomingMessage, ServerResponse } from "node:http";
import { type RejectionError, rejectionError } from "../../http/rejection.js";
import { cutOff } from "../../http/request/body-reader.js";

/** Emitted on a message whose body has stopped arriving while it is being read. */
export const STALLED: unique symbol = /* @__PURE__ */ Symbol("stalled");

/** How long a client may go on sending a body that has been answered, and how long it may pause. */
const LINGER_MS = 5000;
const SILENCE_MS = 1000;

export const hasBody = ({ headers }: IncomingMessage): boolean =>
  headers["transfer-encoding"] !== undefined || Number(headers["content-length"]) > 0;

/** Node throws away what is unread when the reply ends, and the rest must not pass for the whole. */
export const tooLate = (): RejectionError =>
  rejectionError(400, "The body cannot be read once the reply has been sent");

/** Hands chunks to `take` until it returns false. Resolves to whether the body has ended. */
export const pumpMessage = (
  message: IncomingMessage,
  response: ServerResponse,
  take: (chunk: Uint8Array) => boolean,
): Promise<boolean> => {
  if (response.writableEnded && hasBody(message)) return Promise.reject(tooLate());
  if (message.readableEnded) return Promise.resolve(true);
  if (message.destroyed) return Promise.reject(cutOff());
  return new Promise((resolve, reject) => {
    const release = (): IncomingMessage => message.off("data", onData).off("end", onEnd).off("close", onEnd);
    const stop = (): void => void release().off(STALLED, onStall).pause();
    const onData = (chunk: Uint8Array): void => {
      if (take(chunk)) return;
      stop();
      resolve(false);
    };
    const onEnd = (): void => {
      // Node would remove the listener for data itself, in a way that is slow.
      release();
      if (message.readableEnded) resolve(true);
      else reject(cutOff());
    };
    const onStall = (): void => {
      stop();
      response.shouldKeepAlive = false;
      reject(rejectionError(408, "The body stopped arriving"));
    };
    message.on("data", onData).on("end", onEnd).on("close", onEnd).on(STALLED, onStall).resume();
  });
};

/**
 * Throws away the unread body, and calls `done` when it ends or has had its time. Closing at once would
 * reset the connection before the client saw its answer.
 */
export const linger = (message: IncomingMessage, done: () => void): void => {
  const finish = (): void => {
    clearTimeout(limit);
    clearTimeout(silence);
    message.off("data", onData).off("close", finish);
    done();
  };
  const limit = setTimeout(finish, LINGER_MS).unref();
  const silence = setTimeout(finish, SILENCE_MS).unref();
  const onData = (): void => void silence.refresh();
  message.on("data", onData).on("close", finish).resume();
};
