import type { IncomingMessage } from "node:http";
import type { Server, Socket } from "node:net";
import type { OpenSockets } from "../../websocket/node.js";
import { builtIn } from "./built-in.js";
import { hasBody } from "./message.js";

/** Marks a request whose connection can be taken over. Registered, since another copy may answer it. */
export const UPGRADABLE: unique symbol = /* @__PURE__ */ Symbol.for("routecase.upgradable");

export interface Upgradable {
  readonly head: Buffer;
  readonly open: OpenSockets;
  /** Removes the listeners that stood in for the HTTP server's. */
  readonly unwatch: () => void;
}

type Request = IncomingMessage & { upgrade?: boolean; [UPGRADABLE]?: Upgradable };

/** A socket with two of Node's own fields. */
interface Connection extends Socket {
  readonly parser?: { onIncoming?: (message: Request, keepAlive: boolean) => number } | null;
  readonly _httpMessage?: NodeJS.EventEmitter | null;
}

const asksForWebSocket = (message: IncomingMessage): boolean =>
  message.headers.upgrade?.toLowerCase() === "websocket" && !hasBody(message);

/**
 * Once a server has an `upgrade` listener, Node gives it every request with that header, and parses no body:
 * also a POST that offers h2c, as Java's client does. Node 20 has no option for this, so the mark is taken off.
 */
const declineOtherUpgrades = (server: Server, { parser }: Connection): void => {
  const onIncoming = parser?.onIncoming;
  if (!onIncoming) return;
  parser.onIncoming = (message, keepAlive) => {
    if (message.upgrade && message.method !== "CONNECT" && server.listenerCount("upgrade") === 1) {
      message.upgrade = asksForWebSocket(message);
    }
    return onIncoming(message, keepAlive);
  };
};

function destroy(this: Socket): void {
  this.destroy();
}

function passDrainOn(this: Connection): void {
  this._httpMessage?.emit("drain");
}

/** Hands an upgrade to the server's `request` listeners, with a response for whatever refuses it. */
const dispatch = (server: Server, message: Request, socket: Connection, upgradable: Upgradable): void => {
  if (socket.destroyed) return;
  if (socket._httpMessage) {
    // The client has sent it behind a request that is still being answered.
    socket._httpMessage.once("close", () => dispatch(server, message, socket, upgradable));
    return;
  }
  const response = new (builtIn("node:http").ServerResponse)(message);
  response.shouldKeepAlive = false;
  response.assignSocket(socket);
  response.once("finish", () => socket.destroySoon());
  message[UPGRADABLE] = upgradable;
  // Only on a connection that was open before the listener was. Its body would read as empty.
  if (hasBody(message)) response.writeHead(400).end();
  else server.emit("request", message, response);
};

/** Listens for upgrades, and keeps the sockets that they open. */
export const listenForUpgrades = (
  server: Server,
  except?: (request: IncomingMessage) => boolean,
): OpenSockets => {
  const open: OpenSockets = { sessions: new Set(), closing: false };
  const watch = (socket: Connection): void => declineOtherUpgrades(server, socket);
  server.on("connection", watch).on("secureConnection", watch);
  server.on("upgrade", (message: Request, socket: Connection, head: Buffer) => {
    if (except?.(message) || (!asksForWebSocket(message) && server.listenerCount("upgrade") > 1)) return;
    // Node has taken its own listeners off, and an error that has none ends the process.
    socket.on("error", destroy).on("end", destroy).on("drain", passDrainOn);
    const unwatch = (): void =>
      void socket.off("error", destroy).off("end", destroy).off("drain", passDrainOn);
    dispatch(server, message, socket, { head, open, unwatch });
  });
  // A server may listen again after it has closed.
  server.on("listening", () => {
    open.closing = false;
  });
  return open;
};

/** Closes every socket, now and to come, with 1001. */
export const closeSockets = (open: OpenSockets): void => {
  open.closing = true;
  for (const session of open.sessions) session.close(1001);
};
