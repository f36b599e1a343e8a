import type { Server } from "node:http";
import { Server as NetServer } from "node:net";
import type { Connections } from "./connections.js";
import type { NodeConfig } from "./exchange.js";

/** A connection that looks idle may have a request on its way, and gets this long to show it. */
const SWEEP_MS = 100;

/** Stops listening, and closes each connection as it comes to rest. Resolves when none is left. */
export const drain = (server: Server, open: Connections, config: NodeConfig): Promise<void> =>
  new Promise((resolve) => {
    config.closing = true;
    const endStreams = (): void => {
      for (const end of config.endless) end();
    };
    const sweep = (): void => {
      endStreams();
      let flushing = false;
      for (const socket of open.keys()) {
        if (socket.bytesRead === 0) socket.destroy();
        flushing ||= socket._httpMessage?.writableEnded === true;
      }
      // Node takes a connection for idle once its reply is ended, though the client may not have it yet.
      if (!flushing) server.closeIdleConnections();
    };
    // After the event loop has read what has arrived meanwhile.
    const timer = setInterval(() => setImmediate(sweep), SWEEP_MS);
    // Not the HTTP server's own `close`, which drops idle connections at once.
    NetServer.prototype.close.call(server, () => {
      clearInterval(timer);
      // That one is still needed, to stop Node's timer.
      server.close();
      // Their `close` events, which abort signals and cancel sources, come after this call.
      const closing = [...open.keys()].map((socket) => new Promise((closed) => socket.once("close", closed)));
      Promise.all(closing).then(() => resolve());
    });
    endStreams();
  });
