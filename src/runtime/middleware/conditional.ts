import { precondition } from "../http/reply/precondition.js";
import { discard } from "../http/run-routes.js";
import { afterwards, type Middleware } from "./middleware.js";

/**
 * Answers a GET or HEAD with 304 where the client already has the `ETag` or `Last-Modified` that the handler
 * set, and with 412 where it demands another.
 * @example pipe(routes, conditional())
 */
export const conditional = (): Middleware =>
  afterwards((answer, req) => {
    const applies = answer.status === 200 && (req.method === "GET" || req.method === "HEAD");
    const instead = applies ? precondition(req, answer) : undefined;
    if (instead) discard(answer);
    return instead ?? answer;
  });
