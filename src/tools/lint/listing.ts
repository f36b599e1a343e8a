import { EVERYTHING, type Routes } from "../analysis/table/model.js";
import type { Placement } from "../analysis/table/placement.js";
import { columnsOf } from "../analysis/table/show.js";
import { walk } from "../analysis/table/walk.js";
import { excerpt, type Place } from "../tables/place.js";
import { tableOf } from "../tables/routecase/implicit.js";
import type { Application } from "./application.js";
import type { Location } from "./diagnostic.js";

/** One pattern of one case, with the mounts around it applied. */
export interface Row extends Location {
  readonly method: string;
  readonly path: string;
  /** The source of its guard, after those of the mounts around it. */
  readonly guards: readonly string[];
  readonly name?: string;
  /** Set on a row that stands for routes which could not be followed: the reason. */
  readonly unanalyzed?: string;
}

export const rowOf = (app: Application, placement: Placement<Place>): Row => {
  const guards: string[] = [];
  let { method, path } = columnsOf(placement.pattern, placement.context.prefix);
  for (let each: Placement<Place> | undefined = placement; each; each = each.context.mount) {
    const { at, guard } = each.case;
    if (guard) guards.unshift(at.guard ? excerpt({ module: at.module, node: at.guard }) : "?");
    if (method === "ANY") method = columnsOf(each.pattern, []).method;
  }
  const { at, implicit, unread } = placement.case;
  if (implicit && unread) {
    const under = columnsOf(EVERYTHING, placement.context.prefix).path;
    return { method: "?", path: `${under}?`, guards, unanalyzed: unread, ...app.locationOf(at) };
  }
  return { method, path, guards, ...(at.name !== undefined && { name: at.name }), ...app.locationOf(at) };
};

const isRoute = ({ case: { handler, implicit, unread, title }, pattern }: Placement<Place>): boolean =>
  handler.kind !== "routes" &&
  handler.kind !== "unmatched" &&
  (!implicit || unread !== undefined || (pattern === EVERYTHING && !(title && handler.kind === "unsure")));

const gapsIn = (app: Application): Routes<Place>[] => {
  const { gaps } = app.program;
  return gaps.length > 0 ? [tableOf(gaps)] : [];
};

/** The routes of each application, in the order of trying. Mounts and `unmatched` are no routes. */
export const rowsOf = (app: Application): Row[][] =>
  [...app.roots, ...gapsIn(app), ...app.frameworks.roots].map((root) => {
    const rows: Row[] = [];
    walk(root, {
      placement(placement) {
        if (isRoute(placement)) rows.push(rowOf(app, placement));
        return false;
      },
    });
    return rows;
  });
