import type { WebSocket, WebSocketServer } from "ws";
import type { HeaderList } from "../http/reply/header-list.js";
import type { InternalReq } from "../http/request/internal-req.js";
import { addedHeaders } from "./handshake.js";
import { LIMIT, type WebSocketOptions } from "./options.js";
import { Session } from "./session.js";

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

type Bound = WebSocket & { session: Session; open: OpenSockets };

// Shared by all sockets: closures would cost each of them several hundred bytes.
function onMessage(this: WebSocket, data: Buffer, binary: boolean): void {
  const { session } = this as Bound;
  session.received(binary ? new Uint8Array(data.buffer, data.byteOffset, data.length) : data.toString());
}

function onPong(this: WebSocket): void {
  (this as Bound).session.ponged();
}

function onClose(this: WebSocket, code: number, reason: Buffer): void {
  const { session, open } = this as Bound;
  open.sessions.delete(session);
  session.ended(code, reason.toString());
}

/** The client broke the protocol or the limit. `ws` has closed already, with the code that this error stands for. */
function onError(this: WebSocket, { code = "" }: NodeJS.ErrnoException): void {
  const { session } = this as Bound;
  if (/(?:MESSAGE|DATA_PAYLOAD)_LENGTH$/.test(code)) session.ended(1009, "The message is too large");
  else if (code.startsWith("WS_ERR_TOO_MANY")) session.ended(1008, "");
  else if (code.startsWith("WS_ERR")) session.ended(code === "WS_ERR_INVALID_UTF8" ? 1007 : 1002, "");
}

let loading: Promise<typeof import("ws")> | undefined;

/** Completes the handshake through `ws`. If it rejects, nothing has been sent. */
export const upgradeOnNode = async (
  handover: Handover,
  list: HeaderList,
  protocol: string,
  options: WebSocketOptions,
  req: InternalReq,
): Promise<void> => {
  loading ??= import("#ws");
  const { WebSocketServer } = await loading;
  if (!WebSocketServer)
    throw new TypeError("This bundle was built without ws. Build it for the Node platform");
  const { message, socket, head, open } = handover;
  const { limit = LIMIT } = options;
  // It only holds options, which may differ from one socket to the next.
  const server = new WebSocketServer({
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
    Object.assign(ws, { session, open });
    ws.on("message", onMessage).on("pong", onPong).on("close", onClose).on("error", onError);
    open.sessions.add(session);
    session.opened();
    if (open.closing) session.close(1001);
  });
};
