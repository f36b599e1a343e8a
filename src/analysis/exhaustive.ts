import { ifAffordable } from "./cover.js";
import { exampleOf } from "./example.js";
import type { Finding } from "./finding.js";
import { possibly, surely } from "./formula.js";
import { type Table, UNKNOWN } from "./model.js";
import { search } from "./search.js";
import type { Setting } from "./slot.js";
import type { Rivals } from "./walk.js";

/** A request that reaches a table which throws on a miss, and that none of its cases takes. */
export const missIn = <At>(
  table: Table<At>,
  { scope }: Setting<At>,
  near: Rivals<At>,
): Finding<At> | undefined => {
  const at = table.throwsAt;
  if (at === undefined || table.cases.some(({ unread, patterns }) => unread || patterns.includes(UNKNOWN))) {
    return undefined;
  }
  // Latest first, so that a last `P._` ends the search at once.
  const earlier = near(scope).reverse();
  if (earlier[0]?.takes === scope || earlier.some(({ slot }) => slot.doubt)) return undefined;
  const takes = earlier.map((rival) => rival.takes);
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
