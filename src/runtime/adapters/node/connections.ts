import type { Server, ServerResponse } from "node:http";
import type { Socket } from "node:net";
import { type Timeouts, tickOf } from "./timeouts.js";
import { STALLED } from "./upload.js";

/** A socket with three of Node's own fields. Reading them now and then spares every request a listener. */
export interface Connection extends Socket {
  /** The response in progress: `undefined` before the first, and `null` between two. */
  readonly _httpMessage?: ServerResponse | null;
  /** `null` once the connection has been upgraded. */
  readonly parser?: object | null;
  readonly _handle?: { readonly writeQueueSize?: number } | null;
}

/** What a connection had moved when last looked at, and for how long that has not changed. */
interface Progress {
  read: number;
  unreadFor: number;
  idleFor: number;
  written: number;
  unwrittenFor: number;
}

export type Connections = ReadonlyMap<Connection, unknown>;

const inspect = (socket: Connection, progress: Progress, timeouts: Timeouts, tick: number): void => {
  const message = socket._httpMessage?.req;
  const awaited = message?.readableFlowing && !message.complete;
  const silent = socket.bytesRead === progress.read;
  progress.unreadFor = silent && awaited ? progress.unreadFor + tick : 0;
  // Node ends an HTTP/2 connection from its own side only, and then waits for the client's without limit.
  const atRest = (silent && socket._httpMessage === null) || socket.writableFinished;
  progress.idleFor = atRest ? progress.idleFor + tick : 0;
  progress.read = socket.bytesRead;
  if (progress.unreadFor >= timeouts.body) message?.emit(STALLED);

  const queued = socket.writableLength;
  // The handle's queue shows progress within one large write.
  const written = queued > 0 ? socket.bytesWritten - queued - (socket._handle?.writeQueueSize ?? 0) : 0;
  progress.unwrittenFor = queued > 0 && written === progress.written ? progress.unwrittenFor + tick : 0;
  progress.written = written;
  if (progress.unwrittenFor >= timeouts.send || progress.idleFor > timeouts.idle) socket.destroy();
};

/** Keeps the open connections of a server, and gives up on those that stall, until the server has closed. */
export const watchConnections = (server: Server, timeouts: Timeouts): Connections => {
  const open = new Map<Connection, Progress | undefined>();
  function forget(this: Connection): void {
    open.delete(this);
  }
  const keep = (socket: Connection): void => void open.set(socket.on("close", forget), undefined);
  const tick = tickOf(timeouts);
  const timer = setInterval(() => {
    for (const [socket, known] of open) {
      if (socket.parser === null && socket._httpMessage === null && !socket.destroyed) {
        // It is a WebSocket now, which has its pings and its own bound on what is unsent.
        open.delete(socket.off("close", forget));
        continue;
      }
      const progress = known ?? { read: 0, unreadFor: 0, idleFor: 0, written: 0, unwrittenFor: 0 };
      if (!known) open.set(socket, progress);
      inspect(socket, progress, timeouts, tick);
    }
  }, tick).unref();
  server
    .on("connection", keep)
    .on("secureConnection", keep)
    .once("close", () => clearInterval(timer));
  return open;
};
