import { CONSUMED, MATCHED, MalformedPath, TEXT } from "../../pattern/subject.js";
import type { Answer } from "../http/reply/answer.js";
import type { AnyContents, Like } from "../http/reply/contents.js";
import type { Reply, Routes } from "../http/reply/reply.js";
import { InternalReq, internalReq } from "../http/request/internal-req.js";
import type { Req } from "../http/request/req.js";
import { checkRoutes } from "../http/run-routes.js";
import { withRole } from "./role.js";

/** The members of `Need` that `Have` does not supply. */
type Lacking<Need, Have> = {
  [Name in keyof Need as Have extends Pick<Need, Name> ? never : Name]: Need[Name];
};

/** The request as an inner router sees it: without the segments that the mount's case took. */
export const remainderOf = (req: InternalReq, outer: object): InternalReq => {
  const text = req[1][TEXT];
  if (text === undefined) throw new MalformedPath();
  if (req[1][CONSUMED] < 0) throw new TypeError("mount() is the handler of a case whose path ends in rest()");
  let at = 0;
  for (let left = req[1][CONSUMED]; left > 0 && at >= 0; left--) at = text.indexOf("/", at + 1);
  return new InternalReq(req[0], at < 0 ? "" : text.slice(at), req.exchange, {
    ...req.scope,
    outer,
    top: req.scope.top ?? req[1],
  });
};

/**
 * A handler for a case that ends in `rest()`. The inner routes see the remaining segments, and get the
 * case's values with those of every mount around it. Inside a mounted `match`, pass its own `outer` as the
 * second argument so that the compiler knows of those.
 * @example .with([ANY, path("orgs", param.int("orgId"), rest())], mount(orgRoutes))
 */
export function mount<Need, Given = unknown, Out extends Reply = Reply>(
  routes: (req: Req, outer: Need) => Out,
  outer?: Given,
): <Outer = unknown>(
  values: Lacking<Need, NoInfer<Given & Outer>>,
  req: readonly unknown[],
  outer?: Outer,
) => Reply | Answer<Like<Out, "mounted"> | AnyContents>;
export function mount(routes: Routes<object>, given?: object): unknown {
  checkRoutes(routes, "mount");
  const handler = (values: object, req: Req, outer?: object): Reply => {
    const self = internalReq(req);
    // For a pattern without params, ts-pattern passes the request in place of the values.
    const all = { ...self.scope.outer, ...outer, ...given, ...(values === req ? undefined : values) };
    const inner = remainderOf(self, all);
    const path = self[1];
    path[MATCHED] = { by: path[MATCHED], consumed: path[CONSUMED], inner: inner[1] };
    return routes(inner, all);
  };
  return withRole(handler, { kind: "mount", routes, given });
}
