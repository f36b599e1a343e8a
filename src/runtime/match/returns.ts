import { withDocumentation } from "./documented.js";

/** The schema of each reply's JSON body by its status; `null` for a reply without a body. */
export type ReplySchemas = { readonly [status: number]: object | null };

/**
 * A handler with the replies that it gives, for `openapi`. Nothing is validated at run time.
 * @example returns({ 200: Car, 204: null }, ({ carId }) => json(findCar(carId)))
 */
export const returns = <const Schemas extends ReplySchemas, Args extends unknown[], Out>(
  replies: Schemas,
  handler: (...args: Args) => Out,
): ((...args: Args) => Out) => {
  for (const status in replies) {
    if (!/^[1-5]\d\d$/.test(status)) {
      throw new TypeError(
        `returns() takes schemas by status, as in { 200: Car }, not under ${JSON.stringify(status)}`,
      );
    }
  }
  return withDocumentation("returns", { replies }, handler) as typeof handler;
};
