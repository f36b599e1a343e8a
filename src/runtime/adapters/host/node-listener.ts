/// <reference types="node" preserve="true" />
import type { IncomingMessage, ServerResponse } from "node:http";
import type { Http2ServerRequest, Http2ServerResponse } from "node:http2";
import type { Routes } from "../../http/reply/reply.js";
import type { Options } from "../../http/request/options.js";
import { checkRoutes } from "../../http/run-routes.js";
import { nodeConfigOf } from "../node/exchange.js";
import { listenerOf } from "../node/listener.js";
import { HostExchange } from "./exchange.js";

type Listener = (
  message: IncomingMessage | Http2ServerRequest,
  response: ServerResponse | Http2ServerResponse,
) => void;

/**
 * Routes as a listener for `node:http` and `node:http2`, and for whatever calls one, such as a Lambda
 * wrapper or Firebase. It builds no Fetch object unless a handler asks for one.
 * @example createServer(toNodeListener(routes)).listen(3000)
 */
export const toNodeListener = (routes: Routes<object>, options?: Options): Listener => {
  checkRoutes(routes, "toNodeListener");
  return listenerOf(routes, nodeConfigOf(options), HostExchange) as Listener;
};
