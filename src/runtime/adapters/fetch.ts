import type { Routes } from "../http/reply/reply.js";
import { fromFetch } from "../http/request/fetch-exchange.js";
import { configOf, type Options } from "../http/request/options.js";
import { checkRoutes, runAndSend } from "../http/run-routes.js";
import { toResponse } from "./to-response.js";

/**
 * Routes as a Fetch handler, for Bun, Deno, Workers and tests.
 * @example export default { fetch: toFetch(routes) };
 */
export function toFetch(
  routes: Routes<object>,
  options?: Options & { readonly sync?: false },
): (request: Request, ...extras: unknown[]) => Promise<Response>;
/**
 * With `sync`, routes that answer at once give a Response and no promise, which Deno sends sooner.
 * @example Deno.serve(toFetch(routes, { sync: true }))
 */
export function toFetch(
  routes: Routes<object>,
  options: Options & { readonly sync: boolean },
): (request: Request, ...extras: unknown[]) => Response | Promise<Response>;
export function toFetch(routes: Routes<object>, options?: Options & { readonly sync?: boolean }): unknown {
  checkRoutes(routes, "toFetch");
  const config = configOf(options);
  const sync = options?.sync === true;
  return (request: Request, ...extras: unknown[]) => {
    const response = runAndSend(routes, fromFetch(request, config, extras), toResponse);
    return sync ? response : Promise.resolve(response);
  };
}
