import type { Opening, Session } from "./session.js";

/** What `server.upgrade` hands on to the socket. */
interface Data {
  start(socket: BunSocket): Session;
  session?: Session;
}

interface BunSocket {
  readonly data: Data;
  getBufferedAmount(): number;
  send(data: string | Uint8Array): unknown;
  close(code: number, reason: string): void;
  ping(): unknown;
  terminate(): void;
}

export interface BunServer {
  upgrade(request: unknown, options: { headers?: Headers; data: Data }): boolean;
}

interface BunWebSocket {
  readonly idleTimeout: number;
  readonly backpressureLimit: number;
  open(socket: unknown): void;
  message(socket: unknown, data: string | Uint8Array): void;
  pong(socket: unknown): void;
  close(socket: unknown, code: number, reason: string): void;
}

const dataOf = (socket: unknown): Data => (socket as BunSocket).data;

/**
 * The `websocket` option of Bun's server, without which Bun upgrades nothing.
 * @example export default { fetch: toFetch(routes), websocket: bunWebSocket };
 */
export const bunWebSocket: BunWebSocket = {
  // Both are off, since each socket has its own `ping` and `buffer`, and Bun would drop messages past its limit.
  idleTimeout: 0,
  backpressureLimit: 0,
  open(socket) {
    const data = dataOf(socket);
    data.session = data.start(socket as BunSocket);
    data.session.opened();
  },
  message(socket, data) {
    const plain = typeof data === "string" ? data : new Uint8Array(data.buffer, data.byteOffset, data.length);
    dataOf(socket).session?.received(plain);
  },
  pong: (socket) => dataOf(socket).session?.ponged(),
  close: (socket, code, reason) => dataOf(socket).session?.ended(code, reason),
};

export const upgradeOnBun = (server: BunServer, opening: Opening): void => {
  const { request, headers, protocol } = opening;
  const start = (socket: BunSocket): Session =>
    opening.start({
      get bufferedAmount() {
        return socket.getBufferedAmount();
      },
      send: (data) => socket.send(data),
      close: (code, reason) => socket.close(code, reason),
      ping: () => socket.ping(),
      terminate: () => socket.terminate(),
    });
  // Bun would agree to the first that the client offers.
  if (protocol) request.headers.set("sec-websocket-protocol", protocol);
  else request.headers.delete("sec-websocket-protocol");
  let upgraded: boolean;
  try {
    upgraded = server.upgrade(request, { headers, data: { start } });
  } catch (cause) {
    throw new TypeError("On Bun, websocket() needs { fetch, websocket: bunWebSocket }", { cause });
  }
  if (!upgraded && !request.signal.aborted) {
    throw new TypeError(
      "Bun did not upgrade the request. toFetch must be given Bun's own Request, not a copy",
    );
  }
};
