import { exampleOf } from "../requests/example.js";
import { possibly, surely } from "../requests/formula.js";
import { search } from "../requests/solver.js";
import { type Table, UNKNOWN } from "../table/model.js";
import type { MountContext } from "../table/placement.js";
import type { FindEarlier } from "../table/walk.js";
import { ifAffordable } from "./cover.js";
import type { Finding } from "./finding.js";

/** A request that reaches a table which throws on a miss, and that none of its cases takes. */
export const missIn = <At>(
  table: Table<At>,
  { scope }: MountContext<At>,
  near: FindEarlier<At>,
): Finding<At> | undefined => {
  const at = table.throwsAt;
  if (at === undefined || table.cases.some(({ unread, patterns }) => unread || patterns.includes(UNKNOWN))) {
    return undefined;
  }
  // Latest first, so that a last `P._` ends the search at once.
  const earlier = near(scope).reverse();
  if (earlier[0]?.takes === scope || earlier.some(({ placement }) => placement.doubt)) return undefined;
  const takes = earlier.map((other) => other.takes);
  for (const sure of [true, false]) {
    const question = sure
      ? { wanted: surely(scope), rivals: takes.map(possibly) }
      : { wanted: scope, rivals: takes };
    for (const emptySegments of [false, true]) {
      const request = ifAffordable(() => search({ ...question, emptySegments }).request);
      if (request) return { kind: "non-exhaustive", table, at, example: exampleOf(request), sure };
    }
  }
  return undefined;
};
