import type { IncomingMessage, ServerResponse } from "node:http";
import type { Routes } from "../../http/reply/reply.js";
import { InternalReq } from "../../http/request/internal-req.js";
import { runAndSend } from "../../http/run-routes.js";
import { checkHead } from "./check-head.js";
import type { NodeConfig, NodeExchange } from "./exchange.js";
import { send } from "./send.js";
import { pathIn } from "./target.js";

/** A listener that answers every request, through this kind of exchange. */
export const listenerOf =
  (routes: Routes<object>, config: NodeConfig, Exchange: typeof NodeExchange) =>
  (message: IncomingMessage, response: ServerResponse): void => {
    const exchange = new Exchange(message, response, message.url, config);
    const req = new InternalReq(message.method ?? "GET", pathIn(exchange.target), exchange);
    const refusal = checkHead(message, exchange.sent);
    if (refusal) send(refusal, req);
    else void runAndSend(routes, req, send);
  };
