import { capturesOf, restOf } from "../../pattern/part.js";
import { Parts } from "../../pattern/path.js";
import type { Phantom } from "../../pattern/phantom.js";
import type { PathData } from "../../pattern/types.js";
import { type Inner, innerOf } from "../filter/algebra/define.js";
import { methodsOf } from "../match/tree/entry.js";
import { type QueryReads, queryReadsOf } from "./query-string.js";
import type { Definitions, Named, Redirect, Under } from "./types.js";

/** One route of a table, with the names and prefixes of the tables around it applied. */
export interface Route {
  readonly name: string;
  readonly method: unknown;
  readonly path: Parts;
  readonly filter: Inner | undefined;
  readonly query: QueryReads;
  readonly redirect: Redirect | undefined;
}

type Prefix<Values, Written> = PathData<Values, "closed"> & { readonly "~written"?: Phantom<Written> };

/**
 * Routes under a prefix, as an entry of `named`. Their names gain the entry's name and a dot, and their
 * values those of the prefix.
 * @example named({ org: under(path("orgs", param.int("orgId")), cars) }).href.org.show({ orgId: 1, carId: 7 })
 */
export function under<Values, Routes, Written = unknown>(
  prefix: Prefix<Values, Written>,
  table: Pick<Named<Routes>, "kind" | "routes">,
): Under<Values, Routes, Written>;
export function under<Values, const Routes extends Definitions, Written = unknown>(
  prefix: Prefix<Values, Written>,
  routes: Routes,
): Under<Values, Routes, Written>;
export function under(prefix: PathData, table: { kind?: unknown; routes?: unknown }): Under {
  if (prefix?.kind !== "path" || restOf(prefix.parts)) {
    throw new TypeError('under() takes a path without a rest, then a table: under(path("admin"), admin)');
  }
  return { kind: "under", prefix, routes: table?.kind === "named" ? table.routes : table };
}

const routeOf = (name: string, written: unknown, scope: string, prefixes: readonly PathData[]): Route => {
  const [method, path, ...more] = Array.isArray(written) ? written : [];
  const redirect: Redirect | undefined = more.at(-1)?.kind === "redirect" ? more.pop() : undefined;
  if (methodsOf(method) === null || path?.kind !== "path" || more.length > 1) {
    throw new TypeError(
      'It must be [method, path], then at most one filter and one redirectTo(), or be under(path, table). For several methods write method("GET", "PUT"), and join filters with .and()',
    );
  }
  const filter = more.length > 0 ? innerOf(more[0]) : undefined;
  const query = queryReadsOf(filter?.description);
  const whole = new Parts([...prefixes, path]);
  const twice = capturesOf(whole.parts).find((part) =>
    query.fields.some((field) => field.name === part.name),
  );
  if (twice && !query.mapped)
    throw new TypeError(`The name "${twice.name}" is in both its path and its query`);
  return {
    name,
    method,
    path: whole,
    filter,
    query,
    redirect: redirect && { ...redirect, to: scope + redirect.to },
  };
};

/** The routes of a table and of those under it, in the order of writing. */
export const routesIn = (routes: unknown, scope = "", prefixes: readonly PathData[] = []): Route[] => {
  if (typeof routes !== "object" || routes === null || Array.isArray(routes)) {
    throw new TypeError('A table is an object of routes by name: named({ list: [GET, path("cars")] })');
  }
  return Object.entries(routes).flatMap(([key, written]) => {
    const name = scope + key;
    if (written?.kind === "under") return routesIn(written.routes, `${name}.`, [...prefixes, written.prefix]);
    try {
      // JavaScript moves such keys to the front, which would change the order of trying.
      if (/^\d*$/.test(key)) throw new TypeError("A name cannot be empty or a number");
      return routeOf(name, written, scope, prefixes);
    } catch (thrown) {
      throw new TypeError(
        `named(): the route ${JSON.stringify(name)} is wrong. ${(thrown as Error).message}`,
      );
    }
  });
};
