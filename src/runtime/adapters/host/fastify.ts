/// <reference types="node" preserve="true" />
import type { IncomingMessage, ServerResponse } from "node:http";
import type { Routes } from "../../http/reply/reply.js";
import type { Options } from "../../http/request/options.js";
import { checkRoutes } from "../../http/run-routes.js";
import { nodeConfigOf } from "../node/exchange.js";
import { originForm, pathIn } from "../node/target.js";
import { answerOrPass } from "./answer-or-pass.js";
import { HostExchange } from "./exchange.js";
import type { Parsed } from "./parsed-body.js";

interface FastifyReply {
  readonly raw: ServerResponse;
  getHeaders(): Record<string, number | string | string[] | undefined>;
  hijack(): unknown;
}

type Hook = (
  request: Parsed & { readonly raw: IncomingMessage },
  reply: FastifyReply,
  next: () => void,
) => void;

/** As much of Fastify as is used, so that it need not be installed. */
interface Fastify {
  addHook(name: "preHandler", hook: Hook): unknown;
  addHook(name: "preClose", hook: () => Promise<void>): unknown;
}

type Plugin = (app: object, options: { readonly prefix?: string }) => Promise<void>;

/**
 * Routes as a Fastify plugin. They see the path below `prefix`, and a 404 or 405 from `unmatched` passes on
 * to Fastify.
 * @example app.register(toFastify(routes), { prefix: "/api" })
 */
export const toFastify = (routes: Routes<object>, options?: Options): Plugin => {
  checkRoutes(routes, "toFastify");
  const plugin: Plugin = async (instance, { prefix = "" }) => {
    // Each scope inherits from the one around it, and its hooks see only requests for its own routes.
    if ("addHook" in Object.getPrototypeOf(instance)) {
      throw new Error("Register toFastify(routes) on the root instance, with { prefix } if it needs one");
    }
    const app = instance as Fastify;
    const config = nodeConfigOf(options);
    const base = pathIn(originForm(prefix || "/")) ?? prefix;
    // A hook, not a wildcard route, which would clash with the host's and could not pass on to them.
    app.addHook("preHandler", (request, reply, next) => {
      const path = pathIn(originForm(request.raw.url));
      if (path !== base && !path?.startsWith(`${base}/`)) return next();
      const exchange = new HostExchange(request.raw, reply.raw, request.raw.url, config);
      exchange.parsed = request;
      exchange.parsesJson = true;
      exchange.pending = () => reply.getHeaders();
      answerOrPass(routes, exchange, path.slice(base.length), next, () => reply.hijack());
    });
    app.addHook("preClose", async () => {
      config.closing = true;
      for (const end of config.endless) end();
    });
  };
  return Object.assign(plugin, {
    [Symbol.for("skip-override")]: true,
    [Symbol.for("fastify.display-name")]: "routecase",
  });
};
