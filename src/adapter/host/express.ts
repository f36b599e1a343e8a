/// <reference types="node" preserve="true" />
import type { IncomingMessage, ServerResponse } from "node:http";
import type { Options } from "../../http/options.js";
import type { Routes } from "../../http/reply.js";
import { checkRoutes } from "../../http/respond.js";
import { nodeConfigOf } from "../node/source.js";
import { originForm, pathIn } from "../node/target.js";
import { answerOrPass } from "./guest.js";
import type { Parsed } from "./parsed-body.js";
import { HostedSource } from "./source.js";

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
  return (request: IncomingMessage & Parsed & { readonly originalUrl?: string }, response, next) => {
    const source = new HostedSource(
      request,
      response,
      originForm(request.originalUrl ?? request.url),
      config,
    );
    if (request.readableEnded) source.parsed = request;
    answerOrPass(routes, source, pathIn(originForm(request.url)), next);
  };
};
