import { isPromise } from "../fp.js";
import type { Answer } from "../http/reply/answer.js";
import type { Routes } from "../http/reply/reply.js";
import { fromFetch } from "../http/request/fetch-exchange.js";
import type { InternalReq } from "../http/request/internal-req.js";
import { configOf, type Options } from "../http/request/options.js";
import { checkRoutes, runAtTop } from "../http/run-routes.js";
import { toResponse } from "./to-response.js";

// Apart from the handler, which would otherwise allocate this closure's scope for every request.
const respondLater = (answer: Promise<Answer>, req: InternalReq): Promise<Response> =>
  answer.then((settled) => toResponse(settled, req));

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
    const req = fromFetch(request, config, extras);
    const answer = runAtTop(routes, req);
    if (isPromise(answer)) return respondLater(answer, req);
    return sync ? toResponse(answer, req) : Promise.resolve(toResponse(answer, req));
  };
}
