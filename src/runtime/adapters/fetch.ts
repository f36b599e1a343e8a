import { type Answer, isBodiless } from "../http/reply/answer.js";
import { encoder } from "../http/reply/byte-stream.js";
import type { Routes } from "../http/reply/reply.js";
import { fromFetch } from "../http/request/fetch-exchange.js";
import { configOf, type Options } from "../http/request/options.js";
import { checkRoutes, discard, runAtTop } from "../http/run-routes.js";

const toResponse = (answer: Answer, head: boolean): Response => {
  if (answer.response && !head) return answer.response;
  const { status, headers } = answer;
  const body = typeof answer.body === "string" ? encoder.encode(answer.body) : answer.body;
  if (
    !isBodiless(status) &&
    (body instanceof Uint8Array || (body === null && !headers.has("content-length")))
  ) {
    headers.set("content-length", `${body?.length ?? 0}`);
  }
  if (!head && !isBodiless(status)) return new Response(body as BodyInit | null, { status, headers });
  discard(answer);
  return new Response(null, { status, headers });
};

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
    const answer = await runAtTop(routes, req);
    return answer.upgrade
      ? answer.upgrade.respond(answer, req)
      : toResponse(answer, request.method === "HEAD");
  };
};
