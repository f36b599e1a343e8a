/// <reference types="node" preserve="true" />
import type { IncomingMessage, ServerResponse } from "node:http";
import { Answer } from "../../http/answer.js";
import type { Options } from "../../http/options.js";
import type { Routes } from "../../http/reply.js";
import { Incoming } from "../../http/req.js";
import { checkRoutes, respondAtTop } from "../../http/respond.js";
import { send } from "./send.js";
import { type NodeConfig, NodeSource, nodeConfigOf } from "./source.js";
import { originForm, pathIn } from "./target.js";

type Listener = (message: IncomingMessage, response: ServerResponse) => void;

// Apart from the listener, which would otherwise allocate this closure's scope for every request.
const sendLater = (answer: Promise<Answer>, req: Incoming): void =>
  void answer.then((settled) => send(settled, req));

export const listenerOf =
  (routes: Routes<object>, config: NodeConfig): Listener =>
  (message, response) => {
    const target = originForm(message.url);
    const source = new NodeSource(message, response, target, config);
    const req = new Incoming(message.method ?? "GET", pathIn(target), source);
    const answer = respondAtTop(routes, req);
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
