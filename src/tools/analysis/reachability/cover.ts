import { Undecidable } from "../automata/budget.js";
import { type Example, exampleOf } from "../requests/example.js";
import { and, anyOf, type Formula, possibly, surely } from "../requests/formula.js";
import { isCovered, search } from "../requests/solver.js";
import type { Placement } from "../table/placement.js";
import type { Earlier } from "../table/walk.js";

/** Why some placements are unreachable. */
export interface Cover<At> {
  /** Earlier placements that take all their requests, none of which can be spared. */
  readonly by: readonly Placement<At>[];
  readonly example: Example | undefined;
  /** The one that takes the example, where that does not hang on the user's code. */
  readonly winner: Placement<At> | undefined;
}

/** The sets of requests that they keep from later cases. */
export const takesOf = <At>(earlier: readonly Earlier<At>[]): Formula[] => earlier.map(({ takes }) => takes);

/** The answer, or `undefined` where it is too costly: for questions that only improve a report. */
export const ifAffordable = <T>(ask: () => T): T | undefined => {
  try {
    return ask();
  } catch (error) {
    if (error instanceof Undecidable) return undefined;
    throw error;
  }
};

/** The earlier cases that are the first to take some wanted request, if they leave none. */
export const takersOf = <At>(wanted: Formula, earlier: readonly Earlier<At>[]) => {
  const { request, takers } = search({ wanted, rivals: takesOf(earlier) });
  return request ? undefined : takers.map((index) => earlier[index] as Earlier<At>);
};

/** Drops whole cases while the rest still cover, and then single patterns. */
export const minimal = <At>(wanted: Formula, covering: readonly Earlier<At>[]): readonly Earlier<At>[] => {
  let kept = covering;
  const drop = (spare: (other: Earlier<At>) => boolean): void => {
    const others = kept.filter((other) => !spare(other));
    if (others.length > 0 && ifAffordable(() => isCovered({ wanted, rivals: takesOf(others) })))
      kept = others;
  };
  const places = new Set(covering.map(({ placement }) => placement.case.at));
  for (const at of places) drop(({ placement }) => placement.case.at === at);
  if (places.size < covering.length) for (const taker of kept) drop((other) => other === taker);
  return kept;
};

/** A request of the set that `winner` takes whatever the user's code decides. */
const wonBy = <At>(
  wanted: Formula,
  winner: Earlier<At>,
  earlier: readonly Earlier<At>[],
): Example | undefined => {
  const before = takesOf(earlier.filter(({ order }) => order < winner.order)).map(possibly);
  const request = ifAffordable(
    () => search({ wanted: surely(and(wanted, winner.takes)), rivals: before }).request,
  );
  return request && exampleOf(request);
};

/** Explains why `earlier` leave nothing for `placements`, the dead patterns of one case. */
export const coverOf = <At>(
  placements: readonly Placement<At>[],
  earlier: readonly Earlier<At>[],
): Cover<At> => {
  const wanted = anyOf(placements.map(({ takes }) => takes));
  const matched = anyOf(placements.map(({ own, context }) => and(context.outerPatterns, own)));
  let unsure: readonly Earlier<At>[] | undefined;
  // Latest first, which finds a broad case at once. But it may itself lose every such request to earlier ones.
  for (const tried of [earlier.toReversed(), earlier]) {
    const takers = ifAffordable(() => takersOf(wanted, tried));
    if (!takers) continue;
    const places = new Set(takers.map(({ placement }) => placement.case.at));
    const cover = minimal(
      wanted,
      earlier.filter(({ placement }) => places.has(placement.case.at)),
    );
    unsure = cover;
    for (const shown of [wanted, matched]) {
      for (const winner of cover) {
        const example = wonBy(shown, winner, earlier);
        if (example)
          return { by: cover.map(({ placement }) => placement), example, winner: winner.placement };
      }
    }
  }
  const request = ifAffordable(() => search({ wanted }).request);
  return {
    by: (unsure ?? earlier).map(({ placement }) => placement),
    example: request && exampleOf(request),
    winner: undefined,
  };
};
