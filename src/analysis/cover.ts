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
export const takersOf = <At>(wanted: Formula, rivals: readonly Rival<At>[]) => {
  const { request, takers } = search({ wanted, rivals: takesOf(rivals) });
  return request ? undefined : takers.map((index) => rivals[index] as Rival<At>);
};

/** Drops whole cases while the rest still cover, and then single patterns. */
const minimal = <At>(wanted: Formula, covering: readonly Rival<At>[]): readonly Rival<At>[] => {
  let kept = covering;
  const drop = (spare: (rival: Rival<At>) => boolean): void => {
    const others = kept.filter((rival) => !spare(rival));
    const rivals = takesOf(others);
    if (others.length > 0 && ifAffordable(() => isCovered({ wanted, rivals }))) kept = others;
  };
  const places = new Set(covering.map(({ slot }) => slot.case.at));
  for (const at of places) drop(({ slot }) => slot.case.at === at);
  if (places.size < covering.length) for (const taker of kept) drop((rival) => rival === taker);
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
export const coverOf = <At>(slots: readonly Slot<At>[], rivals: readonly Rival<At>[]): Cover<At> => {
  const wanted = anyOf(slots.map(({ takes }) => takes));
  const matched = anyOf(slots.map(({ own, setting }) => and(setting.outerPatterns, own)));
  let unsure: readonly Rival<At>[] | undefined;
  // Latest first, which finds a broad case at once. But it may itself lose every such request to earlier ones.
  for (const tried of [rivals.toReversed(), rivals]) {
    const takers = ifAffordable(() => takersOf(wanted, tried));
    if (!takers) continue;
    const places = new Set(takers.map(({ slot }) => slot.case.at));
    const cover = minimal(
      wanted,
      rivals.filter(({ slot }) => places.has(slot.case.at)),
    );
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
