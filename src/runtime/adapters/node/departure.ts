import type { IncomingMessage, ServerResponse } from "node:http";
import type { Socket } from "node:net";
import { wasReset } from "./message.js";

/** A request and its response. The response's own `req` will not do: hosts make theirs without one. */
interface Pair {
  readonly message: IncomingMessage;
  readonly response: ServerResponse;
}

const queues = /* @__PURE__ */ new WeakMap<Socket, Set<() => void>>();

/** Whether the client can no longer be written to. */
export const isGone = ({ message, response }: Pair): boolean =>
  response.destroyed || message.socket?.destroyed === true;

const queueOf = (socket: Socket): Set<() => void> => {
  const known = queues.get(socket);
  if (known) return known;
  const queue = new Set<() => void>();
  queues.set(socket, queue);
  socket.once("close", () => {
    for (const left of queue) left();
  });
  return queue;
};

/** Calls `left` if the connection closes before the response is complete. */
export const onDeparture = (pair: Pair, left: () => void): void => {
  const { message, response } = pair;
  const closed = (): void => {
    // HTTP/2 calls a response finished also when its stream was reset.
    if (!response.writableFinished || wasReset(message)) left();
  };
  if (isGone(pair)) {
    closed();
    return;
  }
  response.once("close", closed);
  if (response.socket !== null || !message.socket?.once) return;
  // Node tells a response that waits behind another, in a pipeline, nothing of its connection.
  const queue = queueOf(message.socket).add(left);
  response.once("socket", () => queue.delete(left));
};
