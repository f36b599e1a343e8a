import { checkedDelay } from "../http/delay.js";
import { Rejection } from "../http/rejection.js";
import { Answer } from "../http/reply/answer.js";
import type { Exchange } from "../http/request/exchange.js";
import { discard } from "../http/run-routes.js";
import { around, type Middleware } from "./middleware.js";

/** Returns a way to abort `req.signal`, which is still made only if something asks for it. */
const interruptible = (exchange: Exchange): (() => void) => {
  let controller: AbortController | undefined;
  const follow = (outer: AbortSignal): AbortSignal => {
    controller ??= new AbortController();
    if (outer.aborted) controller.abort(outer.reason);
    else outer.addEventListener("abort", () => controller?.abort(outer.reason), { once: true });
    return controller.signal;
  };
  const original = exchange.signal;
  if (exchange.cache?.signal) exchange.cache.signal = follow(exchange.cache.signal);
  else exchange.signal = () => follow(original.call(exchange));
  return () => {
    controller ??= new AbortController();
    controller.abort(new DOMException("The request timed out", "AbortError"));
  };
};

/**
 * Answers 503, or with `rejection`, where the wrapped routes take longer than `ms` milliseconds to answer,
 * and aborts their `req.signal`. A stream that has begun is not limited.
 * @example pipe(routes, timeout(5000))
 */
export const timeout = (
  ms: number,
  rejection: Rejection = new Rejection(503, `There was no answer within ${ms} ms`),
): Middleware => {
  checkedDelay(ms, "The time-out");
  if (!(rejection instanceof Rejection))
    throw new TypeError("timeout() answers with a reject(status, detail)");
  if (!Number.isFinite(ms)) return around((_req, next) => next());
  return around((req, next) => {
    const abort = interruptible(req.exchange);
    const answer = next();
    if (answer instanceof Answer) return answer;
    return new Promise<Answer | Rejection>((resolve) => {
      const timer = setTimeout(() => {
        resolve(rejection);
        abort();
        answer.then(discard);
      }, ms);
      answer.then((given) => {
        clearTimeout(timer);
        resolve(given);
      });
    });
  });
};
