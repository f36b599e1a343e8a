/// <reference types="node" preserve="true" />
import type { IncomingMessage } from "node:http";
import type { Server } from "node:net";
import { closeSockets, listenForUpgrades } from "./upgrades.js";

const ATTACHED = /* @__PURE__ */ Symbol.for("routecase.attached");

/**
 * Lets routes answer with `websocket` on a server of your own, also inside Express or Fastify. Upgrades then
 * reach its `request` listener, but for those that `except` leaves to another library. Closing the server closes
 * the sockets with 1001.
 * @example attachWebSockets(createServer(toNodeListener(routes))).listen(3000)
 */
export const attachWebSockets = <S extends Server>(
  server: S,
  { except }: { readonly except?: (request: IncomingMessage) => boolean } = {},
): S => {
  if (typeof server?.close !== "function" || typeof server.getConnections !== "function") {
    throw new TypeError(
      "attachWebSockets() takes a Node server: what app.listen() returns, or Fastify's app.server",
    );
  }
  if (ATTACHED in server) throw new TypeError("attachWebSockets() has been called on this server already");
  const open = listenForUpgrades(server, except);
  const close = server.close.bind(server);
  return Object.assign(server, {
    [ATTACHED]: true,
    // Node would wait for the sockets for ever, and has no event that comes before that.
    close: (callback?: (error?: Error) => void) => {
      closeSockets(open);
      return close(callback);
    },
  });
};
