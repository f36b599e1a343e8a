import { MalformedPath } from "../../pattern/subject.js";
import { asRejection } from "../filter/algebra/outcome.js";
import { andThen, isPromise } from "../fp.js";
import { Rejection } from "../http/rejection.js";
import { Answer } from "../http/reply/answer.js";
import { probeOf } from "../http/request/probe.js";
import type { Req } from "../http/request/req.js";
import { router } from "../match/router.js";
import { unmatched } from "../match/unmatched.js";
import { linksOf } from "./links.js";
import { redirecting } from "./redirect.js";
import { type Route, routesIn } from "./routes.js";
import type { CheckedNeeds, CheckedRedirects, Definitions, Named } from "./types.js";

/** A router whose cases come from data, and whose handlers give what is no reply. */
interface Untyped {
  with(...args: unknown[]): unknown;
  otherwise(handler: unknown): (req: Req) => unknown;
}

const byName = (routes: readonly Route[]): Map<string, Route> => {
  const table = new Map<string, Route>();
  const kept = routes.some(({ redirect }) => redirect) ? ["unmatched", "redirect"] : ["unmatched"];
  for (const route of routes) {
    const { name } = route;
    if (kept.includes(name)) throw new TypeError(`named(): parse() keeps the name "${name}" for itself`);
    if (table.has(name)) throw new TypeError(`named(): two routes have the name ${JSON.stringify(name)}`);
    table.set(name, route);
  }
  return table;
};

const routerOf = (routes: readonly Route[]): ((req: Req) => unknown) => {
  const table = byName(routes);
  const cases = router() as unknown as Untyped;
  for (const route of routes) {
    const { name, method, path, filter, redirect } = route;
    const handler = redirect ? redirecting(route, table) : (values: unknown) => ({ name, values });
    cases.with([method, path], ...(filter ? [filter] : []), handler);
  }
  try {
    return cases.otherwise(unmatched);
  } catch (thrown) {
    // The router knows a hidden route only by its number.
    const nameOf = (_: string, count: string): string =>
      `${JSON.stringify(routes[Number(count) - 1]?.name)} (`;
    throw new Error(
      (thrown as Error).message.replace("router()", "named()").replace(/case (\d+) \(/g, nameOf),
    );
  }
};

const settled = (result: unknown): unknown => {
  // A guard's own reply is sent as it is when this rejection is returned.
  const rejection = result instanceof Answer ? asRejection(result) : result;
  return rejection instanceof Rejection ? { name: "unmatched", rejection } : result;
};

/**
 * A table of routes by name, tried in the order of writing. `href` makes links to them, and `parse` turns a
 * request into a union that `match(...).exhaustive()` can check.
 * @example
 * const cars = named({
 *   list: [GET, path("cars"), query.int("page").optional()],
 *   show: [GET, path("cars", param.int("carId"))],
 * });
 * cars.href.show({ carId: 7 }); // "/cars/7"
 */
export function named<const Routes extends Definitions>(
  routes: Routes & NoInfer<CheckedRedirects<Routes> & CheckedNeeds<Routes>>,
): Named<Routes>;
export function named(written: unknown): unknown {
  const routes = routesIn(written);
  const dispatch = routerOf(routes);
  const read = (req: Req): unknown => {
    const probe = probeOf(req);
    if (probe) return probe.named(routes);
    try {
      return andThen(dispatch(req), settled);
    } catch (thrown) {
      if (thrown instanceof MalformedPath) return settled(new Rejection(400, thrown.message));
      throw thrown;
    }
  };
  return {
    kind: "named",
    routes: written,
    href: linksOf(routes),
    parse(req: Req): unknown {
      const result = read(req);
      if (!isPromise(result)) return result;
      result.catch(() => {});
      throw new TypeError(
        "A filter of this route is async, and parse() cannot wait: use await parseAsync(req)",
      );
    },
    parseAsync: async (req: Req): Promise<unknown> => read(req),
  };
}
