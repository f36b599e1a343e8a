import type { WebSocketServer } from "ws";
import type { HeaderList } from "../http/reply/header-list.js";
import type { InternalReq } from "../http/request/internal-req.js";
import { addedHeaders } from "./handshake.js";
import { LIMIT, type WebSocketOptions } from "./options.js";
import { Session, TOO_LARGE } from "./session.js";

/** The open sockets of one server, which it closes when it does. */
export interface OpenSockets {
  readonly sessions: Set<Session>;
  closing: boolean;
}

type Arguments = Parameters<WebSocketServer["handleUpgrade"]>;

/** A connection that Node's HTTP server has let go of. */
export interface Handover {
  readonly message: Arguments[0];
  readonly socket: Arguments[1];
  /** What the client sent after its request. */
  readonly head: Buffer;
  readonly open: OpenSockets;
  /** Ends the request's part in the connection, and gives the headers of the 101 with those of a host. */
  release(list: HeaderList): HeaderList;
}

/** The code with which `ws` has closed a socket whose client broke the protocol or the limit, by its error. */
const closeCodeOf = (error: string): number => {
  if (/(?:MESSAGE|DATA_PAYLOAD)_LENGTH$/.test(error)) return 1009;
  if (error.startsWith("WS_ERR_TOO_MANY")) return 1008;
  return error === "WS_ERR_INVALID_UTF8" ? 1007 : error.startsWith("WS_ERR") ? 1002 : 1006;
};

const uncork = (socket: Handover["socket"]): void => socket.uncork();

const load = async () => {
  const { WebSocket, WebSocketServer } = await import("#ws");
  if (!WebSocketServer)
    throw new TypeError("This bundle was built without ws. Build it for the Node platform");
  /** Passes its events straight to its session. Listeners would cost each socket several hundred bytes. */
  class Socket extends WebSocket {
    declare readonly _socket: Handover["socket"];
    declare session: Session;
    declare open: OpenSockets;

    override emit(event: string, value?: unknown, detail?: unknown): boolean {
      if (event === "message") {
        const data = value as Buffer;
        // What is sent in reply to all the messages of one read then takes one write.
        if (!this._socket.writableCorked) {
          this._socket.cork();
          process.nextTick(uncork, this._socket);
        }
        this.session.received(
          detail ? new Uint8Array(data.buffer, data.byteOffset, data.length) : data.toString(),
        );
      } else if (event === "pong") this.session.ponged();
      else if (event === "error") {
        const code = closeCodeOf((value as NodeJS.ErrnoException).code ?? "");
        this.session.ended(code, code === 1009 ? TOO_LARGE : "");
      } else if (event === "close") {
        this.open.sessions.delete(this.session);
        this.session.ended(value as number, `${detail}`);
      }
      return true;
    }
  }
  return { Socket, WebSocketServer };
};

let loading: ReturnType<typeof load> | undefined;

/** Completes the handshake through `ws`. If it rejects, nothing has been sent. */
export const upgradeOnNode = async (
  handover: Handover,
  list: HeaderList,
  protocol: string,
  options: WebSocketOptions,
  req: InternalReq,
): Promise<void> => {
  loading ??= load();
  const { Socket, WebSocketServer } = await loading;
  const { message, socket, head, open } = handover;
  const { limit = LIMIT } = options;
  // It only holds options, which may differ from one socket to the next.
  const server = new WebSocketServer({
    WebSocket: Socket,
    noServer: true,
    clientTracking: false,
    maxPayload: limit < 2 ** 31 ? limit : 0,
    handleProtocols: () => protocol || false,
  });
  const added = addedHeaders(handover.release(list));
  server.on("headers", (lines) => lines.push(...added.map((pair) => pair.join(": "))));
  // A header is Latin-1, and `ws` writes it as it writes text.
  socket.setDefaultEncoding("latin1");
  server.handleUpgrade(message, socket, head, (ws) => {
    socket.setDefaultEncoding("utf8");
    const session = new Session(ws, options, req, protocol);
    ws.session = session;
    ws.open = open;
    open.sessions.add(session);
    session.opened();
    if (open.closing) session.close(1001);
  });
};
