import { andThen, isPromise } from "../fp.js";
import type { Answer } from "../http/reply/answer.js";
import type { Reply, Routes } from "../http/reply/reply.js";
import { type InternalReq, internalReq } from "../http/request/internal-req.js";
import { probeOf } from "../http/request/probe.js";
import type { Req } from "../http/request/req.js";
import { begin, checkRoutes, runRoutes } from "../http/run-routes.js";

/** What middleware gives back: routes that need `outer` only if the wrapped ones do. */
type Wrapped<Outer, Out> = (
  req: Req,
  ...outer: unknown extends Outer ? [outer?: Outer] : [outer: Outer]
) => Reply | Out;

/**
 * A function from routes to routes. It covers exactly what it wraps.
 * @example const closed: Middleware = middleware(() => reject(503));
 */
export type Middleware = <Outer = unknown, Out extends Reply = Reply>(
  routes: (req: Req, outer: Outer) => Out,
) => Wrapped<Outer, Out>;

type Next = (req?: InternalReq) => Answer | Promise<Answer>;

/** Middleware whose `next` makes no promise unless the routes do. It never throws: an error is a 500. */
export const around =
  (wrap: (req: InternalReq, next: Next) => Reply, builtIn = true): Middleware =>
  <Outer>(routes: Routes<Outer>) => {
    checkRoutes(routes, "middleware");
    return (req: Req, outer?: Outer) => {
      const probe = probeOf(req);
      if (probe) return probe.middleware(routes, outer, undefined, builtIn) as Reply;
      const self = internalReq(req);
      return wrap(self, (inner = self) => runRoutes(routes, inner, outer as Outer));
    };
  };

/** Middleware that changes the answer once the routes have given it. */
export const afterwards = (change: (answer: Answer, req: Req) => Reply, builtIn = true): Middleware =>
  around((req, next) => {
    const answer = next();
    return (
      isPromise(answer) ? answer.then((settled) => change(settled, req)) : change(answer, req)
    ) as Reply;
  }, builtIn);

/**
 * Middleware from one function. `next()` runs the wrapped routes and always resolves to their answer, a
 * rejection or a 500 included. Return a reply without calling it to answer early.
 * @example middleware(async (req, next) => (await next()).with({ headers: { "x-served-by": "eu-1" } }))
 */
export const middleware = (wrap: (req: Req, next: () => Promise<Answer>) => Reply): Middleware =>
  around((req, next) => wrap(req, async () => next()), false);

/**
 * Middleware that only changes answers. Unlike `middleware`, it keeps synchronous routes synchronous.
 * @example mapAnswer((answer) => answer.with({ headers: { "cache-control": "no-store" } }))
 */
export const mapAnswer = (change: (answer: Answer, req: Req) => Reply): Middleware =>
  afterwards(change, false);

/** `next()` for middleware that needs the final status: a stream that fails at once is a 500 or a rejection. */
export const nextBegun = (req: InternalReq, next: Next): Answer | Promise<Answer> =>
  andThen(next(), (answer) => begin(answer, req));
