import { isPromise } from "../fp.js";
import type { Routes } from "../http/reply/reply.js";
import { fromFetch } from "../http/request/fetch-exchange.js";
import { configOf, type Options } from "../http/request/options.js";
import { checkRoutes, runAtTop } from "../http/run-routes.js";
import { toResponse } from "./to-response.js";

/**
 * Routes as a Fetch handler, for Bun, Deno, Workers and tests.
 * @example export default { fetch: toFetch(routes) };
 */
export const toFetch = (
  routes: Routes<object>,
  options?: Options,
): ((request: Request, ...extras: unknown[]) => Promise<Response>) => {
  checkRoutes(routes, "toFetch");
  const config = configOf(options);
  return async (request, ...extras) => {
    const req = fromFetch(request, config, extras);
    const answer = runAtTop(routes, req);
    return toResponse(isPromise(answer) ? await answer : answer, req);
  };
};
