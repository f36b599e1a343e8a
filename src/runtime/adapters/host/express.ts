/// <reference types="node" preserve="true" />
import type { IncomingMessage, ServerResponse } from "node:http";
import type { Routes } from "../../http/reply/reply.js";
import type { Options } from "../../http/request/options.js";
import { checkRoutes } from "../../http/run-routes.js";
import { nodeConfigOf } from "../node/exchange.js";
import { originForm, pathIn } from "../node/target.js";
import { answerOrPass } from "./answer-or-pass.js";
import { HostExchange } from "./exchange.js";

/**
 * Routes as Express middleware. They see the path below the mount point, and a 404 or 405 from `unmatched`
 * passes on to Express.
 * @example app.use("/api", toExpress(routes))
 */
export const toExpress = (
  routes: Routes<object>,
  options?: Options,
): ((request: IncomingMessage, response: ServerResponse, next: () => void) => void) => {
  checkRoutes(routes, "toExpress");
  const config = nodeConfigOf(options);
  return (request: IncomingMessage & { readonly originalUrl?: string }, response, next) => {
    const exchange = new HostExchange(request, response, request.originalUrl ?? request.url, config);
    answerOrPass(routes, exchange, pathIn(originForm(request.url)), next);
  };
};
