import type { ServerResponse } from "node:http";
import type { Socket } from "node:net";

const queues = /* @__PURE__ */ new WeakMap<Socket, Set<() => void>>();

/** Whether the client can no longer be written to. */
export const isGone = (response: ServerResponse): boolean =>
  response.destroyed || response.req.socket?.destroyed === true;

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
export const onDeparture = (response: ServerResponse, left: () => void): void => {
  const closed = (): void => {
    // HTTP/2 calls a response finished also when its stream was reset.
    if (!response.writableFinished || (response.req.httpVersionMajor > 1 && response.req.aborted)) left();
  };
  if (isGone(response)) {
    closed();
    return;
  }
  response.once("close", closed);
  if (response.socket) return;
  // Node tells a response that waits behind another, in a pipeline, nothing of its connection.
  const queue = queueOf(response.req.socket).add(left);
  response.once("socket", () => queue.delete(left));
};
