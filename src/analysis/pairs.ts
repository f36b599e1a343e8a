import { ifAffordable } from "./cover.js";
import { exampleOf } from "./example.js";
import type { Finding } from "./finding.js";
import { and, atBest, type Formula, keyOf, possibly, surely } from "./formula.js";
import { EVERYTHING } from "./model.js";
import { compareEntries } from "./order.js";
import { isCovered, search } from "./search.js";
import type { Slot } from "./slot.js";
import type { Rival, Rivals } from "./walk.js";

const requestIn = (wanted: Formula, rivals: readonly Formula[] = []) =>
  wanted === false ? undefined : ifAffordable(() => search({ wanted, rivals }).request);

/** An earlier case of an order-free table that is as specific and shares a request. A plain repeat is left to be unreachable. */
export const tieOf = <At>(slot: Slot<At>, rivals: readonly Rival<At>[]): Finding<At> | undefined => {
  for (const { slot: other } of rivals) {
    if (other.table !== slot.table || other.case === slot.case || compareEntries(slot, other) !== 0) continue;
    if (keyOf(other.own) === keyOf(slot.own)) return undefined;
    const request = requestIn(surely(and(slot.setting.outerPatterns, slot.own, other.own)));
    if (request) return { kind: "tie", slot, other, example: exampleOf(request) };
  }
  return undefined;
};

/** The earlier cases that share requests with a slot, where neither contains the other. */
export const overlapsOf = <At>(slot: Slot<At>, rivals: readonly Rival<At>[]): Finding<At>[] =>
  rivals.flatMap(({ slot: other }): Finding<At>[] => {
    const general = (each: Slot<At>): boolean => each.pattern === EVERYTHING && !each.case.guard;
    if (other.case === slot.case || general(slot) || general(other)) return [];
    const [later, earlier] = [atBest(slot.takes), atBest(other.takes)];
    const request = requestIn(and(surely(and(slot.own, other.own)), later, earlier));
    const within = (wanted: Formula, rival: Formula) =>
      ifAffordable(() => isCovered({ wanted, rivals: [rival] })) ?? true;
    if (!request || within(later, earlier) || within(earlier, later)) return [];
    return [{ kind: "overlap", slot, other, example: exampleOf(request) }];
  });

/** The earlier cases whose auth guard refuses a request that this slot's handler then serves. */
export const fallsInto = <At>(
  slot: Slot<At>,
  earlier: readonly Rival<At>[],
  rivals: Rivals<At>,
): Finding<At>[] => {
  const { handler } = slot.case;
  const guarded = earlier.filter((rival) => rival.slot.outcome.denied !== false);
  if (guarded.length === 0 || handler.kind === "unmatched" || handler.kind === "routes") return [];
  if (handler.kind === "final" && handler.refuses()) return [];
  const served = surely(and(slot.matches, slot.outcome.passes));
  return guarded.flatMap(({ slot: refusing }): Finding<At>[] => {
    const wanted = and(served, surely(refusing.matches), possibly(refusing.outcome.denied));
    const request = requestIn(
      wanted,
      rivals(wanted).map(({ takes }) => possibly(takes)),
    );
    return request
      ? [{ kind: "falls-through", slot: refusing, other: slot, example: exampleOf(request) }]
      : [];
  });
};
