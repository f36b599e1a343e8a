import { EVERYTHING } from "../analysis/model.js";
import { columnsOf } from "../analysis/show.js";
import type { Slot } from "../analysis/slot.js";
import { walk } from "../analysis/walk.js";
import type { Application } from "./application.js";
import type { Location } from "./diagnostic.js";
import { excerpt, type Place } from "./read/place.js";

/** One pattern of one case, with the mounts around it applied. */
export interface Row extends Location {
  readonly method: string;
  readonly path: string;
  /** The source of its guard, after those of the mounts around it. */
  readonly guards: readonly string[];
  readonly name?: string;
}

export const rowOf = (app: Application, slot: Slot<Place>): Row => {
  const guards: string[] = [];
  let { method, path } = columnsOf(slot.pattern, slot.setting.prefix);
  for (let each: Slot<Place> | undefined = slot; each; each = each.setting.mount) {
    const { at, guard } = each.case;
    if (guard) guards.unshift(at.guard ? excerpt({ module: at.module, node: at.guard }) : "?");
    if (method === "ANY") method = columnsOf(each.pattern, []).method;
  }
  const { at } = slot.case;
  return { method, path, guards, ...(at.name !== undefined && { name: at.name }), ...app.locationOf(at) };
};

const isRoute = ({ case: { handler, implicit }, pattern }: Slot<Place>): boolean =>
  handler.kind !== "routes" && handler.kind !== "unmatched" && (!implicit || pattern === EVERYTHING);

/** The routes of each application, in the order of trying. Mounts and `unmatched` are no routes. */
export const rowsOf = (app: Application): Row[][] =>
  app.roots.map((root) => {
    const rows: Row[] = [];
    walk(root, {
      slot(slot) {
        if (isRoute(slot)) rows.push(rowOf(app, slot));
        return false;
      },
    });
    return rows;
  });
