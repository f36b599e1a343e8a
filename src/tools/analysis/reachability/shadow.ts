import { exampleOf } from "../requests/example.js";
import { and, type Formula, or, testsIn } from "../requests/formula.js";
import { hasPlainRequest } from "../requests/probe.js";
import { EVERYTHING } from "../table/model.js";
import type { Placement } from "../table/placement.js";
import { atAGuess, isGuessable } from "../table/user-code.js";
import type { Earlier } from "../table/walk.js";
import { ifAffordable, minimal, takersOf, takesOf } from "./cover.js";
import type { Finding } from "./finding.js";
import { hasCheck, intentOf, standsBehindCheck } from "./intent.js";
import { isWithin, requestIn } from "./pairs.js";

/** An earlier placement, which may be `supposed` to take more than it is proved to. */
interface Supposed<At> extends Earlier<At> {
  readonly supposed?: true;
}

const refuses = <At>({ case: { handler } }: Placement<At>): boolean =>
  handler.kind === "unmatched" || (handler.kind === "final" && handler.refuses());

/** The requests that a placement's pattern and those of its mounts match. */
export const patternsOf = <At>({ context, own }: Placement<At>): Formula => and(context.outerPatterns, own);

/** The one that is to blame among those of `earlier` that leave nothing of `wanted`, if they do. */
const blamed = <At>(wanted: Formula, earlier: readonly Supposed<At>[]): Supposed<At> | undefined => {
  if (!earlier.some(({ supposed }) => supposed)) return undefined;
  const takers = hasPlainRequest(wanted, takesOf(earlier))
    ? undefined
    : ifAffordable(() => takersOf(wanted, earlier));
  return takers && (minimal(wanted, takers) as readonly Supposed<At>[]).find(({ supposed }) => supposed);
};

/** An earlier placement as it would be if it took every request that it is written for. */
const asIntended = <At>(earlier: Earlier<At>, later: Placement<At>): Supposed<At> => {
  const { placement, held, takes } = earlier;
  const { kind } = placement.case.handler;
  // Across a merge, the cases inside a mount stand for it.
  const checks = held === undefined ? hasCheck(placement) : kind !== "routes" && standsBehindCheck(placement);
  // A guard above the same pattern chooses between the two cases. So does one that only turns requests away.
  if (!checks || refuses(placement) || isWithin(patternsOf(placement), patternsOf(later))) return earlier;
  return { ...earlier, takes: or(takes, and(intentOf(placement), held ?? true)), supposed: true };
};

const shadowed = <At>(placement: Placement<At>, earlier: readonly Earlier<At>[]): Finding<At>[] => {
  const found = blamed(
    placement.takes,
    earlier.map((each) => asIntended(each, placement)),
  );
  if (!found || refuses(placement)) return [];
  const other = found.placement;
  const request =
    requestIn(and(patternsOf(placement), patternsOf(other), intentOf(placement), intentOf(other))) ??
    requestIn(and(placement.takes, found.takes));
  return request ? [{ kind: "shadowed", placement, other, cause: "guard", example: exampleOf(request) }] : [];
};

const asGuessed = <At>(earlier: Earlier<At>): Supposed<At> =>
  testsIn(earlier.takes).some(({ field }) => isGuessable(field))
    ? { ...earlier, takes: atAGuess(earlier.takes), supposed: true }
    : earlier;

const unproved = <At>(placement: Placement<At>, earlier: readonly Earlier<At>[]): Finding<At>[] => {
  const found = blamed(atAGuess(placement.takes), earlier.map(asGuessed));
  return found ? [{ kind: "unproved", placement, other: found.placement }] : [];
};

/** What is to be said of a placement that is not proved unreachable, but is reached only by accident, if at all. */
export const shadowsOver = <At>(placement: Placement<At>, earlier: readonly Earlier<At>[]): Finding<At>[] => {
  const isFallback = placement.pattern === EVERYTHING && !placement.case.guard;
  if (isFallback || placement.case.handler.kind === "unmatched") return [];
  const doubts = unproved(placement, earlier);
  const shadows = shadowed(placement, earlier).map((each) => ({ ...each, probablyDead: doubts.length > 0 }));
  return [...shadows, ...doubts];
};
