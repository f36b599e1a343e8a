/// <reference types="node" preserve="true" />
import type { IncomingMessage, ServerResponse } from "node:http";
import { Answer } from "../../http/answer.js";
import { configOf, type Options } from "../../http/options.js";
import type { Routes } from "../../http/reply.js";
import { checkRoutes, respondAtTop } from "../../http/respond.js";
import { send } from "./send.js";
import { fromNode } from "./source.js";

/**
 * Routes as a listener for `node:http`. It builds no Fetch object unless a handler asks for one.
 * @example createServer(toNodeListener(routes)).listen(3000)
 */
export const toNodeListener = (
  routes: Routes<object>,
  options?: Options,
): ((message: IncomingMessage, response: ServerResponse) => void) => {
  checkRoutes(routes, "toNodeListener");
  const config = configOf(options);
  return (message, response) => {
    const req = fromNode(message, response, config);
    const answer = respondAtTop(routes, req);
    if (answer instanceof Answer) send(answer, req);
    else answer.then((settled) => send(settled, req));
  };
};
