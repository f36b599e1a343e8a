import { match } from "ts-pattern";
import { ifAffordable } from "../../analysis/reachability/cover.js";
import { and, anyOf, type Formula } from "../../analysis/requests/formula.js";
import { isCovered } from "../../analysis/requests/solver.js";
import { filtersIn } from "../../analysis/table/guard.js";
import { type Case, EVERYTHING, type Handler, type Routes, type Table } from "../../analysis/table/model.js";
import { entriesOf, prefixOf } from "../../analysis/table/order.js";
import { contextInside, type Placement, placementOf, ROOT } from "../../analysis/table/placement.js";

/** A case that could refuse a request, which a case moved above it would then answer. */
export interface Obstacle<At> {
  readonly placement: Placement<At>;
  readonly cause: "pattern" | "guard" | "refusal" | "handler" | "mount";
}

/** Filters that run none of the user's code, and only ever pass a request or let it go on. */
const HARMLESS = /^(?:and|or|not|host|header-is|accepts|content-type|always|value)$/;

const hasHarmlessGuard = <At>({ case: { guard }, table }: Placement<At>): boolean =>
  (!guard || table.order === "written") &&
  filtersIn(guard).every((each) =>
    each.kind === "value" ? each.codec.type !== "custom" : HARMLESS.test(each.kind),
  );

const mayShare = (a: Formula, b: Formula): boolean =>
  !ifAffordable(() => isCovered({ wanted: and(a, b), emptySegments: true }));

const firstOf = <T, R>(items: readonly T[], find: (item: T) => R | undefined): R | undefined => {
  for (const item of items) {
    const found = find(item);
    if (found) return found;
  }
  return undefined;
};

/**
 * One case that could refuse marks all of a mount as protected, whatever its path. Only a last `P._` may answer
 * `unmatched`: any other such case closes a path on purpose.
 */
const obstacleInside = <At>(mount: Placement<At>, routes: Routes<At>): Obstacle<At> | undefined => {
  const { handler } = mount.case;
  const taken = handler.kind === "routes" && handler.consumes ? prefixOf(mount.pattern) : [];
  if (!taken || routes.kind !== "table") return { placement: mount, cause: "mount" };
  const context = contextInside(mount, taken);
  return firstOf(entriesOf(routes), (entry) => {
    const isMiss =
      entry.pattern === EVERYTHING && !entry.case.guard && entry.case.handler.kind === "unmatched";
    return isMiss ? undefined : obstacleAt(placementOf(entry, routes, context), true);
  });
};

const obstacleAt = <At>(placement: Placement<At>, wanted: Formula): Obstacle<At> | undefined => {
  if (!mayShare(placement.matches, wanted)) return undefined;
  const { handler, unread, implicit } = placement.case;
  const because = (cause: Obstacle<At>["cause"]): Obstacle<At> => ({ placement, cause });
  if (unread || (implicit && placement.pattern !== EVERYTHING)) return because("pattern");
  if (!hasHarmlessGuard(placement)) return because("guard");
  return match<Handler<At>, Obstacle<At> | undefined>(handler)
    .with({ kind: "final" }, (final) => {
      if (final.refuses()) return because("refusal");
      return final.neverRefuses?.() ? undefined : because("handler");
    })
    .with({ kind: "routes" }, ({ direct, routes }) =>
      direct ? obstacleInside(placement, routes) : because("mount"),
    )
    .otherwise(({ kind }) => because(kind === "unmatched" ? "refusal" : "handler"));
};

/** The first of the `passed` cases of a table that is not proved to serve, or let go, every request of `moved`. */
export const obstacleAmong = <At>(
  table: Table<At>,
  passed: readonly Case<At>[],
  moved: Case<At>,
): Obstacle<At> | undefined => {
  // As if any request could reach the table, since it may be mounted in more places than are in sight.
  const placementsOf = (cases: readonly Case<At>[]): Placement<At>[] =>
    entriesOf({ ...table, cases }).map((entry) => placementOf(entry, table, ROOT));
  const wanted = anyOf(placementsOf([moved]).map(({ matches }) => matches));
  return firstOf(placementsOf(passed), (placement) => obstacleAt(placement, wanted));
};
