import type { IncomingMessage, ServerResponse } from "node:http";
import { type RejectionError, rejectionError } from "../../http/rejection.js";
import { cutOff } from "../../http/request/body-reader.js";
import { ByteBuffer } from "../../http/request/byte-buffer.js";
import { inviteBody } from "./continue.js";
import { hasBody, wasReset } from "./message.js";

/** Emitted on a message whose body has stopped arriving while it is being read. */
export const STALLED: unique symbol = /* @__PURE__ */ Symbol("stalled");

/** How long a client may go on sending a body that has been answered, and how long it may pause. */
const LINGER_MS = 5000;
const SILENCE_MS = 1000;

/** Node throws away what is unread when the reply ends, and the rest must not pass for the whole. */
export const tooLate = (): RejectionError =>
  rejectionError(400, "The body cannot be read once the reply has been sent");

const stalled = (response: ServerResponse): RejectionError => {
  response.shouldKeepAlive = false;
  return rejectionError(408, "The body stopped arriving");
};

/** A chunk as bytes. It is text if the host has called `setEncoding`. */
export const bytesOf = (chunk: Uint8Array | string, message: IncomingMessage): Uint8Array =>
  typeof chunk === "string" ? Buffer.from(chunk, message.readableEncoding ?? "utf8") : chunk;

/** Hands chunks to `take` until it returns false. Resolves to whether the body has ended. */
export const pumpMessage = (
  message: IncomingMessage,
  response: ServerResponse,
  take: (chunk: Uint8Array) => boolean,
): Promise<boolean> => {
  if (response.writableEnded && hasBody(message)) return Promise.reject(tooLate());
  if (message.readableEnded && !wasReset(message)) return Promise.resolve(true);
  if (message.destroyed || wasReset(message)) return Promise.reject(cutOff());
  inviteBody(message, response);
  return new Promise((resolve, reject) => {
    const release = (): void => {
      // Node would remove the listener for data itself, in a way that is slow.
      message.off("data", onData).off("end", onEnd).off("close", onClose).off(STALLED, onStall);
    };
    const onData = (chunk: Uint8Array | string): void => {
      if (take(bytesOf(chunk, message))) return;
      release();
      message.pause?.();
      resolve(false);
    };
    const onEnd = (): void => {
      release();
      if (wasReset(message)) reject(cutOff());
      else resolve(true);
    };
    const onClose = (): void => {
      release();
      reject(cutOff());
    };
    const onStall = (): void => {
      release();
      message.pause();
      reject(stalled(response));
    };
    // A mock emits the events of a stream without having its methods.
    message.on("data", onData).on("end", onEnd).on("close", onClose).on(STALLED, onStall).resume?.();
  });
};

/**
 * A body of known length over HTTP/1, which Node's parser holds to that length. It does not wait for the end of
 * the stream or take its listeners off, each of which shows in a server's rate.
 */
export const readWhole = (
  message: IncomingMessage,
  response: ServerResponse,
  length: number,
): Promise<Uint8Array> =>
  new Promise((resolve, reject) => {
    let buffer: ByteBuffer | undefined;
    let missing = length;
    const onData = (chunk: Uint8Array): void => {
      missing -= chunk.length;
      if (chunk.length === length) resolve(chunk);
      else {
        buffer ??= new ByteBuffer();
        buffer.add(chunk, length);
        if (missing === 0) resolve(buffer.take());
      }
    };
    const onClose = (): void => {
      if (missing > 0) reject(cutOff());
    };
    const onStall = (): void => {
      message.off("data", onData).off(STALLED, onStall).pause();
      reject(stalled(response));
    };
    message.on("data", onData).on("close", onClose).on(STALLED, onStall);
  });

/**
 * Throws away the unread body, and calls `done` when it ends or has had its time. Closing at once would
 * reset the connection before the client saw its answer.
 */
export const linger = (message: IncomingMessage, done: () => void): void => {
  const finish = (): void => {
    clearTimeout(limit);
    clearTimeout(silence);
    message.off("data", onData).off("end", finish).off("close", finish);
    done();
  };
  const limit = setTimeout(finish, LINGER_MS).unref();
  const silence = setTimeout(finish, SILENCE_MS).unref();
  const onData = (): void => void silence.refresh();
  message.on("data", onData).on("end", finish).on("close", finish).resume();
};
