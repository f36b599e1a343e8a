import { TEXT } from "../../pattern/subject.js";
import type { Setting } from "../filter/built-in/setting.js";
import type { Reply, Routes } from "../http/reply/reply.js";
import { InternalReq, internalReq, type Scope } from "../http/request/internal-req.js";
import { probeOf } from "../http/request/probe.js";
import type { Req } from "../http/request/req.js";
import { checkRoutes } from "../http/run-routes.js";
import type { Middleware } from "./middleware.js";

/** The request with these members of its scope replaced. */
export const withScope = (req: InternalReq, changes: Scope): InternalReq => {
  const inner = new InternalReq(req[0], req[1][TEXT], req.exchange, { ...req.scope, ...changes });
  // One path for both, so that `matchedRoute` outside sees what is matched inside.
  (inner as unknown[])[1] = req[1];
  return inner;
};

/** The request with one more setting in force. */
export const withSetting = (req: InternalReq, key: object, value: unknown): InternalReq =>
  withScope(req, { settings: new Map(req.scope.settings).set(key, value) });

/**
 * Gives a setting its value inside the wrapped routes. The innermost `provide` wins.
 * @example pipe(routes, provide(pageSize, 50))
 */
export const provide = <Name extends string, T>(key: Setting<Name, T>, value: NoInfer<T>): Middleware => {
  if (typeof key?.get !== "function") throw new TypeError("provide() takes a key made by setting(name)");
  return <Outer>(routes: Routes<Outer>) => {
    checkRoutes(routes, "provide");
    return (req: Req, outer?: Outer) =>
      (probeOf(req)?.middleware(routes, outer, [key, value]) as Reply | undefined) ??
      routes(withSetting(internalReq(req), key, value), outer as Outer);
  };
};
