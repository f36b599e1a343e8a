import { Undecidable } from "./budget.js";
import { type Example, exampleOf } from "./example.js";
import { and, anyOf, type Formula, possibly, surely } from "./formula.js";
import { isCovered, search } from "./search.js";
import type { Slot } from "./slot.js";
import type { Rival } from "./walk.js";

/** Why some slots are unreachable. */
export interface Cover<At> {
  /** Earlier slots that take all their requests, none of which can be spared. */
  readonly by: readonly Slot<At>[];
  readonly example: Example | undefined;
  /** The one that takes the example, where that does not hang on the user's code. */
  readonly winner: Slot<At> | undefined;
}

const takesOf = <At>(rivals: readonly Rival<At>[]): Formula[] => rivals.map(({ takes }) => takes);

/** The answer, or `undefined` where it is too costly: for questions that only improve a report. */
export const ifAffordable = <T>(ask: () => T): T | undefined => {
  try {
    return ask();
  } catch (error) {
    if (error instanceof Undecidable) return undefined;
    throw error;
  }
};

/** The rivals that are the first to take some wanted request, if they leave none. */
export const takersOf = <At>(wanted: Formula, rivals: readonly Rival<At>[], emptySegments = false) => {
  const { request, takers } = search({ wanted, rivals: takesOf(rivals), emptySegments });
  return request ? undefined : takers.map((index) => rivals[index] as Rival<At>);
};

const minimal = <At>(wanted: Formula, takers: readonly Rival<At>[], emptySegments: boolean): Rival<At>[] => {
  let kept = [...takers].sort((a, b) => a.order - b.order);
  for (const taker of kept.length > 1 ? kept : []) {
    const others = kept.filter((other) => other !== taker);
    if (ifAffordable(() => isCovered({ wanted, rivals: takesOf(others), emptySegments }))) kept = others;
  }
  return kept;
};

/** A request of the set that `winner` takes whatever the user's code decides. */
const wonBy = <At>(wanted: Formula, winner: Rival<At>, rivals: readonly Rival<At>[]): Example | undefined => {
  const earlier = takesOf(rivals.filter(({ order }) => order < winner.order)).map(possibly);
  const request = ifAffordable(
    () => search({ wanted: surely(and(wanted, winner.takes)), rivals: earlier }).request,
  );
  return request && exampleOf(request);
};

/** Explains why `rivals` leave nothing for `slots`, the dead patterns of one case. */
export const coverOf = <At>(
  slots: readonly Slot<At>[],
  rivals: readonly Rival<At>[],
  emptySegments: boolean,
): Cover<At> => {
  const wanted = anyOf(slots.map(({ takes }) => takes));
  const matched = anyOf(slots.map(({ own, setting }) => and(setting.outerPatterns, own)));
  let unsure: Rival<At>[] | undefined;
  // Latest first, which finds a broad case at once. But it may itself lose every such request to earlier ones.
  for (const tried of [rivals.toReversed(), rivals]) {
    const takers = ifAffordable(() => takersOf(wanted, tried, emptySegments));
    if (!takers) continue;
    const cover = minimal(wanted, takers, emptySegments);
    unsure = cover;
    for (const shown of [wanted, matched]) {
      for (const winner of cover) {
        const example = wonBy(shown, winner, rivals);
        if (example) return { by: cover.map(({ slot }) => slot), example, winner: winner.slot };
      }
    }
  }
  const request = ifAffordable(() => search({ wanted }).request);
  return {
    by: (unsure ?? rivals).map(({ slot }) => slot),
    example: request && exampleOf(request),
    winner: undefined,
  };
};
