import { isPromise } from "../fp.js";
import { type Answer, isBodiless } from "../http/reply/answer.js";
import type { Routes } from "../http/reply/reply.js";
import { fromFetch } from "../http/request/fetch-exchange.js";
import type { InternalReq } from "../http/request/internal-req.js";
import { configOf, type Options } from "../http/request/options.js";
import { checkRoutes, runAtTop } from "../http/run-routes.js";
import { textResponder } from "./text-response.js";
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
  const ofText = textResponder();
  const respond = (answer: Answer, req: InternalReq): Response => {
    const { body, status } = answer;
    const isText = typeof body === "string" && req[0] !== "HEAD" && !isBodiless(status);
    return (isText && ofText?.(body, status, answer.list)) || toResponse(answer, req);
  };
  // Apart from the handler, which would otherwise allocate this closure's scope for every request.
  const respondLater = (answer: Promise<Answer>, req: InternalReq): Promise<Response> =>
    answer.then((settled) => respond(settled, req));
  return (request: Request, ...extras: unknown[]) => {
    const req = fromFetch(request, config, extras);
    const answer = runAtTop(routes, req);
    if (isPromise(answer)) return respondLater(answer, req);
    return sync ? respond(answer, req) : Promise.resolve(respond(answer, req));
  };
}
