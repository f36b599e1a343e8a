import { EVERYTHING } from "../analysis/table/model.js";
import type { Placement } from "../analysis/table/placement.js";
import { columnsOf } from "../analysis/table/show.js";
import { walk } from "../analysis/table/walk.js";
import { excerpt, type Place } from "../tables/place.js";
import type { Application } from "./application.js";
import type { Location } from "./diagnostic.js";

/** One pattern of one case, with the mounts around it applied. */
export interface Row extends Location {
  readonly method: string;
  readonly path: string;
  /** The source of its guard, after those of the mounts around it. */
  readonly guards: readonly string[];
  readonly name?: string;
}

export const rowOf = (app: Application, placement: Placement<Place>): Row => {
  const guards: string[] = [];
  let { method, path } = columnsOf(placement.pattern, placement.context.prefix);
  for (let each: Placement<Place> | undefined = placement; each; each = each.context.mount) {
    const { at, guard } = each.case;
    if (guard) guards.unshift(at.guard ? excerpt({ module: at.module, node: at.guard }) : "?");
    if (method === "ANY") method = columnsOf(each.pattern, []).method;
  }
  const { at } = placement.case;
  return { method, path, guards, ...(at.name !== undefined && { name: at.name }), ...app.locationOf(at) };
};

const isRoute = ({ case: { handler, implicit }, pattern }: Placement<Place>): boolean =>
  handler.kind !== "routes" && handler.kind !== "unmatched" && (!implicit || pattern === EVERYTHING);

/** The routes of each application, in the order of trying. Mounts and `unmatched` are no routes. */
export const rowsOf = (app: Application): Row[][] =>
  [...app.roots, ...app.frameworks.roots].map((root) => {
    const rows: Row[] = [];
    walk(root, {
      placement(placement) {
        if (isRoute(placement)) rows.push(rowOf(app, placement));
        return false;
      },
    });
    return rows;
  });
