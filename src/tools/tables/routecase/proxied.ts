import type { Guard } from "../../analysis/table/guard.js";
import type { Case, Routes } from "../../analysis/table/model.js";
import type { Place } from "../place.js";

/**
 * Routes as they are behind `trustProxy`, where a request has another host and URL than it has outside.
 * Their guards then equal each other as before, and no guard outside.
 */
export const behindProxy = (whole: Routes<Place>): Routes<Place> => {
  const tokens = new Map<unknown, object>();
  const tokenFor = (outside: unknown): object => {
    if (!tokens.has(outside)) tokens.set(outside, {});
    return tokens.get(outside) as object;
  };
  const guardOf = (guard: Guard): Guard => {
    if (guard.kind === "host") {
      return {
        kind: "custom",
        facts: { identity: tokenFor(guard.name), ignoresMounts: true, decides: true, purpose: "selection" },
      };
    }
    if ("inner" in guard) return { ...guard, inner: guardOf(guard.inner) };
    if ("left" in guard) return { ...guard, left: guardOf(guard.left), right: guardOf(guard.right) };
    const { facts } = guard;
    return guard.kind === "custom" && facts?.identity
      ? { ...guard, facts: { ...facts, identity: tokenFor(facts.identity) } }
      : guard;
  };
  const caseOf = ({ guard, handler, ...rest }: Case<Place>): Case<Place> => ({
    ...rest,
    guard: guard && guardOf(guard),
    handler: handler.kind === "routes" ? { ...handler, routes: routesOf(handler.routes) } : handler,
  });
  const done = new Map<Routes<Place>, Routes<Place>>();
  const routesOf = (routes: Routes<Place>): Routes<Place> => {
    if (!done.has(routes)) {
      done.set(
        routes,
        routes.kind === "merge"
          ? { ...routes, members: routes.members.map(routesOf) }
          : { ...routes, cases: routes.cases.map(caseOf) },
      );
    }
    return done.get(routes) as Routes<Place>;
  };
  return routesOf(whole);
};
