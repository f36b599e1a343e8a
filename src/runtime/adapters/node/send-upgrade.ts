import type { IncomingMessage, ServerResponse } from "node:http";
import type { Answer } from "../../http/reply/answer.js";
import type { HeaderList } from "../../http/reply/header-list.js";
import type { InternalReq } from "../../http/request/internal-req.js";
import type { WebSocketUpgrade } from "../../websocket/websocket.js";
import type { NodeExchange } from "./exchange.js";
import { UPGRADABLE, type Upgradable } from "./upgrades.js";

const listOf = (response: ServerResponse): HeaderList =>
  Object.entries(response.getHeaders()).flatMap(([name, values = []]) =>
    [values].flat().flatMap((value) => [name, `${value}`]),
  );

/** Hands the connection to a WebSocket. If it rejects, the request is still to be answered. */
export const sendUpgrade = async (answer: Answer, req: InternalReq): Promise<void> => {
  const exchange = req.exchange as NodeExchange;
  const { message, response } = exchange;
  const upgradable = (message as IncomingMessage & { [UPGRADABLE]?: Upgradable })[UPGRADABLE];
  if (!upgradable) {
    throw new TypeError(
      "This server does not listen for WebSockets. Call attachWebSockets(server) from routecase/node",
    );
  }
  const { socket } = message;
  const release = (list: HeaderList): HeaderList => {
    // It is never flushed. It lets a host add its headers, as session middleware does at this very call.
    exchange.writeHeadByName(101, list);
    if (!socket.destroyed) response.detachSocket(socket);
    upgradable.unwatch();
    exchange.release();
    return listOf(response);
  };
  await (answer.upgrade as WebSocketUpgrade).takeOver(answer, req, {
    ...upgradable,
    message,
    socket,
    release,
  });
};
