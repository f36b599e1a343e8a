import { PING } from "./options.js";
import type { Opening, Session } from "./session.js";

export interface Deno {
  upgradeWebSocket(
    request: Request,
    options: { idleTimeout: number },
  ): { socket: WebSocket; response: Response };
}

export type WebSocketPair = new () => { 0: WebSocket; 1: WebSocket & { accept(): void } };

/** A session on a socket that has the web's own interface. */
const sessionOn = (socket: WebSocket, opening: Opening): Session => {
  const session = opening.start({
    get bufferedAmount() {
      return socket.bufferedAmount;
    },
    // Both throw once the peer has gone, which the close event is about to tell.
    send: (data) => socket.readyState === 1 && socket.send(data as Uint8Array<ArrayBuffer>),
    close: (code, reason) => socket.readyState === 1 && socket.close(code, reason),
  });
  socket.binaryType = "arraybuffer";
  socket.addEventListener("message", ({ data }) =>
    session.received(typeof data === "string" ? data : new Uint8Array(data)),
  );
  socket.addEventListener("close", ({ code, reason }) => session.ended(code || 1006, reason));
  socket.addEventListener("error", () => session.ended(1006, ""));
  return session;
};

export const upgradeOnDeno = (deno: Deno, opening: Opening): Response => {
  const { request, headers, protocol, options } = opening;
  const { ping = PING } = options;
  // Deno pings after half of this many seconds, and drops the client after the other half.
  const idleTimeout = Number.isFinite(ping) ? ping / 500 : 0;
  const { socket, response } = deno.upgradeWebSocket(request, { idleTimeout });
  for (const [name, value] of headers) response.headers.append(name, value);
  // Not by Deno's option, which misreads a list that has no spaces.
  if (protocol) response.headers.set("sec-websocket-protocol", protocol);
  const session = sessionOn(socket, opening);
  socket.addEventListener("open", () => session.opened());
  return response;
};

export const upgradeOnWorkerd = (Pair: WebSocketPair, opening: Opening): Response => {
  const { headers, protocol } = opening;
  const { 0: client, 1: socket } = new Pair();
  const session = sessionOn(socket, opening);
  socket.accept();
  socket.addEventListener("close", ({ code, reason }) => {
    // Unless a compatibility flag says otherwise, workerd leaves it to the Worker to answer the client's close.
    if (socket.readyState !== 3 && code !== 1006)
      socket.close(code === 1005 ? undefined : code, reason || undefined);
  });
  session.opened();
  if (protocol) headers.set("sec-websocket-protocol", protocol);
  return new Response(null, { status: 101, headers, webSocket: client } as ResponseInit);
};
