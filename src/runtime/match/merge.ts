import { MATCHED } from "../../pattern/subject.js";
import { andThen } from "../fp.js";
import { better, Miss } from "../http/rejection.js";
import { Answer } from "../http/reply/answer.js";
import { headerList, overlay } from "../http/reply/header-list.js";
import type { Reply, Routes } from "../http/reply/reply.js";
import { type InternalReq, internalReq } from "../http/request/internal-req.js";
import { probeOf } from "../http/request/probe.js";
import type { Req } from "../http/request/req.js";
import { checkRoutes } from "../http/run-routes.js";
import { inAllowOrder } from "./allow.js";
import { withRole } from "./role.js";

/** The miss behind a reply, also once middleware has made an answer of it. */
export const missOf = (reply: unknown): Miss | undefined => {
  const rejection = reply instanceof Answer ? reply.rejection : reply;
  return rejection instanceof Miss ? rejection : undefined;
};

const stageOf = (miss: Miss): number => (miss.refused ? 2 : miss.allow.length > 0 ? 1 : 0);

/** The reply of the better miss, which keeps what its own middleware added, with the `Allow` of both. */
const ranked = (earlier: Reply, later: Reply, method: string): Reply => {
  const [first, second] = [missOf(earlier), missOf(later)] as [Miss, Miss];
  if (stageOf(first) !== stageOf(second)) return stageOf(first) > stageOf(second) ? earlier : later;
  if (stageOf(first) !== 1) return better(first, second) === first ? earlier : later;
  const miss = new Miss(method, undefined, inAllowOrder([...first.allow, ...second.allow]));
  if (!(earlier instanceof Answer)) return miss;
  return new Answer(earlier.status, overlay(earlier.list, headerList(miss.headers)), earlier.body, miss);
};

type OuterOf<All> = All extends readonly Routes<infer Outer>[] ? Outer : never;

/**
 * Routes that try each of these in turn while it answers with `unmatched`, and rank the misses together.
 * @example merge(carRoutes, userRoutes)
 */
export function merge<All extends readonly Routes<never>[]>(
  ...all: All
): (
  req: Req,
  ...outer: unknown extends OuterOf<All> ? [outer?: unknown] : [outer: OuterOf<All>]
) => Reply | ReturnType<All[number]>;
export function merge(...all: readonly Routes[]): unknown {
  for (const routes of all) checkRoutes(routes, "merge");
  const from = (index: number, best: Reply | undefined, req: InternalReq, outer: unknown): unknown => {
    const routes = all[index];
    req[1][MATCHED] = routes ? undefined : null;
    if (!routes) return best ?? new Miss(req[0], undefined, []);
    // ts-pattern's own `match` tracks no miss, and must not be explained by the last router's.
    req.missTracker = req.refused = undefined;
    return andThen(routes(req, outer) as Reply, (reply) =>
      missOf(reply) ? from(index + 1, best ? ranked(best, reply, req[0]) : reply, req, outer) : reply,
    );
  };
  const routes = (req: unknown, outer: unknown): unknown =>
    probeOf(req)?.merge(all, outer) ?? from(0, undefined, internalReq(req), outer);
  return withRole(routes, { kind: "routes", routes });
}
