import type { IncomingMessage, ServerResponse } from "node:http";
import { Answer } from "../../http/reply/answer.js";
import type { Routes } from "../../http/reply/reply.js";
import { InternalReq } from "../../http/request/internal-req.js";
import { runAtTop } from "../../http/run-routes.js";
import { checkHead } from "./check-head.js";
import type { NodeConfig, NodeExchange } from "./exchange.js";
import { send } from "./send.js";
import { pathIn } from "./target.js";

// Apart from the listener, which would otherwise allocate this closure's scope for every request.
const sendLater = (answer: Promise<Answer>, req: InternalReq): void =>
  void answer.then((settled) => send(settled, req));

/** A listener that answers every request, through this kind of exchange. */
export const listenerOf =
  (routes: Routes<object>, config: NodeConfig, Exchange: typeof NodeExchange) =>
  (message: IncomingMessage, response: ServerResponse): void => {
    const exchange = new Exchange(message, response, message.url, config);
    const req = new InternalReq(message.method ?? "GET", pathIn(exchange.target), exchange);
    const answer = checkHead(message, exchange.sent) ?? runAtTop(routes, req);
    if (answer instanceof Answer) send(answer, req);
    else sendLater(answer, req);
  };
