/// <reference types="node" preserve="true" />
import type { IncomingMessage, ServerResponse } from "node:http";
import { Answer } from "../../http/reply/answer.js";
import type { Routes } from "../../http/reply/reply.js";
import { InternalReq } from "../../http/request/internal-req.js";
import type { Options } from "../../http/request/options.js";
import { checkRoutes, runAtTop } from "../../http/run-routes.js";
import { type NodeConfig, NodeExchange, nodeConfigOf } from "./exchange.js";
import { send } from "./send.js";
import { originForm, pathIn } from "./target.js";

type Listener = (message: IncomingMessage, response: ServerResponse) => void;

// Apart from the listener, which would otherwise allocate this closure's scope for every request.
const sendLater = (answer: Promise<Answer>, req: InternalReq): void =>
  void answer.then((settled) => send(settled, req));

export const listenerOf =
  (routes: Routes<object>, config: NodeConfig): Listener =>
  (message, response) => {
    const target = originForm(message.url);
    const exchange = new NodeExchange(message, response, target, config);
    const req = new InternalReq(message.method ?? "GET", pathIn(target), exchange);
    const answer = runAtTop(routes, req);
    if (answer instanceof Answer) send(answer, req);
    else sendLater(answer, req);
  };

/**
 * Routes as a listener for `node:http`. It builds no Fetch object unless a handler asks for one.
 * @example createServer(toNodeListener(routes)).listen(3000)
 */
export const toNodeListener = (routes: Routes<object>, options?: Options): Listener => {
  checkRoutes(routes, "toNodeListener");
  return listenerOf(routes, nodeConfigOf(options));
};
