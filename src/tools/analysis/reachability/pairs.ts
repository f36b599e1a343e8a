import { exampleOf } from "../requests/example.js";
import { and, atBest, type Formula, keyOf, surely } from "../requests/formula.js";
import { isCovered, search } from "../requests/solver.js";
import { EVERYTHING } from "../table/model.js";
import { compareEntries } from "../table/order.js";
import type { Placement } from "../table/placement.js";
import type { Earlier } from "../table/walk.js";
import { ifAffordable } from "./cover.js";
import type { Finding } from "./finding.js";

/** A wanted request that none of `taken` holds, if one can be found at a fair cost. */
export const requestIn = (wanted: Formula, taken: readonly Formula[] = []) =>
  wanted === false ? undefined : ifAffordable(() => search({ wanted, rivals: taken }).request);

/** Whether one set is proved to lie within another. */
export const isWithin = (wanted: Formula, other: Formula): boolean =>
  keyOf(wanted) === keyOf(other) || (ifAffordable(() => isCovered({ wanted, rivals: [other] })) ?? false);

/** An earlier case of an order-free table that is as specific and shares a request. A plain repeat is left to be unreachable. */
export const tieOf = <At>(
  placement: Placement<At>,
  earlier: readonly Earlier<At>[],
): Finding<At> | undefined => {
  for (const { placement: other } of earlier) {
    if (
      other.table !== placement.table ||
      other.case === placement.case ||
      compareEntries(placement, other) !== 0
    )
      continue;
    if (keyOf(other.own) === keyOf(placement.own)) return undefined;
    const request = requestIn(surely(and(placement.context.outerPatterns, placement.own, other.own)));
    if (request) return { kind: "tie", placement, other, example: exampleOf(request) };
  }
  return undefined;
};

/** The earlier cases that share requests with a placement, where neither contains the other. */
export const overlapsOf = <At>(placement: Placement<At>, earlier: readonly Earlier<At>[]): Finding<At>[] =>
  earlier.flatMap(({ placement: other }): Finding<At>[] => {
    const general = (each: Placement<At>): boolean => each.pattern === EVERYTHING && !each.case.guard;
    if (other.case === placement.case || general(placement) || general(other)) return [];
    const [later, former] = [atBest(placement.takes), atBest(other.takes)];
    const request = requestIn(and(surely(and(placement.own, other.own)), later, former));
    const within = (wanted: Formula, outer: Formula) =>
      ifAffordable(() => isCovered({ wanted, rivals: [outer] })) ?? true;
    if (!request || within(later, former) || within(former, later)) return [];
    return [{ kind: "overlap", placement, other, example: exampleOf(request) }];
  });
