import type {
  Http2SecureServer,
  Http2ServerRequest,
  ServerHttp2Session,
  ServerHttp2Stream,
} from "node:http2";
import type { Socket } from "node:net";
import { type Timeouts, tickOf } from "./timeouts.js";
import { STALLED } from "./upload.js";

/** For how long a request has been in each state that has a time-out. */
interface Progress {
  readonly message: Http2ServerRequest;
  age: number;
  unreadFor: number;
  unwrittenFor: number;
  /** Whether a listener is waiting to hear of the next chunk. */
  listening: boolean;
}

interface Activity {
  socket?: Socket;
  readonly streams: Map<ServerHttp2Stream, Progress>;
  /** How much longer it may go without a request. Pings do not count. */
  patience: number;
}

const CANCEL = 8;

const inspect = (stream: ServerHttp2Stream, progress: Progress, timeouts: Timeouts, tick: number): void => {
  const { message } = progress;
  const arriving = !stream.destroyed && !stream.state.remoteClose;
  const awaited = arriving && message.readableFlowing === true;
  progress.age += tick;
  progress.unreadFor = awaited && progress.listening ? progress.unreadFor + tick : 0;
  if (awaited && !progress.listening) {
    progress.listening = true;
    message.once("data", () => {
      progress.listening = false;
    });
  }
  progress.unwrittenFor = stream.writableLength > 0 ? progress.unwrittenFor + tick : 0;
  if (progress.unreadFor >= timeouts.body) message.emit(STALLED);
  // A reader fails with a 408. Where there is none, the stream is reset.
  const overdue = arriving && progress.age > timeouts.request && !message.emit(STALLED);
  if (overdue || progress.unwrittenFor > timeouts.send) {
    stream.close(CANCEL);
    stream.destroy();
  }
};

/** Whether the system has no peer for a connection. `remoteAddress` would give what it remembers. */
const hasLostPeer = (socket: Socket): boolean =>
  Boolean((socket as { _handle?: { getpeername?(into: object): number } })._handle?.getpeername?.({}));

/** Sends a GOAWAY. Called again, it ends a session at rest, for Node misses a reset that comes while it writes. */
const dismiss = (session: ServerHttp2Session, { streams, socket }: Activity): void => {
  if (socket && hasLostPeer(socket)) socket.destroy();
  else if (!session.closed) session.close();
  else if (streams.size === 0) session.destroy();
};

/**
 * Holds HTTP/2 to the time-outs, which Node keeps for HTTP/1 alone. They apply to each stream, so a stalled one
 * does not cost the others their connection. Returns a function that tells every client to start no more.
 */
export const watchSessions = (server: Http2SecureServer, timeouts: Timeouts): (() => void) => {
  const open = new Map<ServerHttp2Session, Activity>();
  const track = (message: Http2ServerRequest): void => {
    if (message.httpVersionMajor !== 2) return;
    const { stream } = message;
    const activity = open.get(stream.session as ServerHttp2Session);
    if (!activity) return;
    const progress = { message, age: 0, unreadFor: 0, unwrittenFor: 0, listening: false };
    activity.patience = timeouts.idle;
    activity.streams.set(stream, progress);
    stream.once("close", () => activity.streams.delete(stream));
    stream.on("drain", () => {
      progress.unwrittenFor = 0;
    });
  };
  const tick = tickOf(timeouts);
  const inspectAll = (): void => {
    for (const [session, activity] of open) {
      for (const [stream, progress] of activity.streams) inspect(stream, progress, timeouts, tick);
      if (activity.streams.size === 0) activity.patience -= tick;
      if (activity.patience < 0) dismiss(session, activity);
      if (activity.patience < -timeouts.send) activity.socket?.destroy();
    }
  };
  let newest: Activity | undefined;
  server.on("session", (session) => {
    newest = { streams: new Map(), patience: timeouts.headers };
    open.set(session, newest);
    session.once("close", () => open.delete(session));
  });
  // Node's own listener has just made the session, which does not give its socket away.
  server.on("secureConnection", (socket) => {
    if (newest) newest.socket = socket;
    newest = undefined;
  });
  server.prependListener("request", track).prependListener("checkContinue", track);
  server.once("listening", () => {
    const timer = setInterval(inspectAll, tick).unref();
    server.once("close", () => clearInterval(timer));
  });
  return () => {
    for (const [session, activity] of open) dismiss(session, activity);
  };
};
