import { type PlatformFilter, platformFilter } from "../../filter/built-in/platform-filter.js";
import type { LambdaEvent } from "./event.js";
import type { LambdaExchange } from "./request.js";

/**
 * A filter that gives the `event` and `context` that the function was called with, for an authorizer's claims, say.
 * @example const aws = invocation<APIGatewayProxyEventV2WithJWTAuthorizer, Context>();
 */
export const invocation = <Event = LambdaEvent, Context = unknown>(): PlatformFilter<{
  event: Event;
  context: Context;
}> =>
  platformFilter("invocation", ({ exchange }) => {
    const given = (exchange as LambdaExchange).invocation;
    if (given) return given as { event: Event; context: Context };
    throw new Error("invocation() needs a request that came through toLambda()");
  });
