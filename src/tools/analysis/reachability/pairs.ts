import { exampleOf } from "../requests/example.js";
import { and, atBest, type Formula, keyOf, possibly, surely } from "../requests/formula.js";
import { isCovered, search } from "../requests/solver.js";
import { EVERYTHING } from "../table/model.js";
import { compareEntries } from "../table/order.js";
import type { Placement } from "../table/placement.js";
import type { Earlier, FindEarlier } from "../table/walk.js";
import { ifAffordable } from "./cover.js";
import type { Finding } from "./finding.js";

const requestIn = (wanted: Formula, rivals: readonly Formula[] = []) =>
  wanted === false ? undefined : ifAffordable(() => search({ wanted, rivals }).request);

/** An earlier case of an order-free table that is as specific and shares a request. A plain repeat is left to be unreachable. */
export const tieOf = <At>(
  placement: Placement<At>,
  rivals: readonly Earlier<At>[],
): Finding<At> | undefined => {
  for (const { placement: other } of rivals) {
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
export const overlapsOf = <At>(placement: Placement<At>, rivals: readonly Earlier<At>[]): Finding<At>[] =>
  rivals.flatMap(({ placement: other }): Finding<At>[] => {
    const general = (each: Placement<At>): boolean => each.pattern === EVERYTHING && !each.case.guard;
    if (other.case === placement.case || general(placement) || general(other)) return [];
    const [later, earlier] = [atBest(placement.takes), atBest(other.takes)];
    const request = requestIn(and(surely(and(placement.own, other.own)), later, earlier));
    const within = (wanted: Formula, rival: Formula) =>
      ifAffordable(() => isCovered({ wanted, rivals: [rival] })) ?? true;
    if (!request || within(later, earlier) || within(earlier, later)) return [];
    return [{ kind: "overlap", placement, other, example: exampleOf(request) }];
  });

/** The earlier cases whose auth guard refuses a request that this placement's handler then serves. */
export const fallsInto = <At>(
  placement: Placement<At>,
  earlier: readonly Earlier<At>[],
  rivals: FindEarlier<At>,
): Finding<At>[] => {
  const { handler } = placement.case;
  const guarded = earlier.filter((rival) => rival.placement.outcome.denied !== false);
  if (guarded.length === 0 || handler.kind === "unmatched" || handler.kind === "routes") return [];
  if (handler.kind === "final" && handler.refuses()) return [];
  const served = surely(and(placement.matches, placement.outcome.passes));
  return guarded.flatMap(({ placement: refusing }): Finding<At>[] => {
    const wanted = and(served, surely(refusing.matches), possibly(refusing.outcome.denied));
    const request = requestIn(
      wanted,
      rivals(wanted).map(({ takes }) => possibly(takes)),
    );
    return request
      ? [{ kind: "falls-through", placement: refusing, other: placement, example: exampleOf(request) }]
      : [];
  });
};
