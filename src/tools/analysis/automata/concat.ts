import { Budget } from "./budget.js";
import { DEAD, type Dfa, determinize, disjoint, edgesOf, isAccepting, stepped } from "./dfa.js";

const STEPS = 1_000_000;

/** Tells whether all that one state of `dfa` goes on to accept, another does too. */
const inclusionIn = (dfa: Dfa, budget: Budget): ((narrow: number, wide: number) => boolean) => {
  const known = new Map<number, boolean>();
  const keyOf = (narrow: number, wide: number): number => narrow * (dfa.length + 1) + wide + 1;

  return (narrow, wide) => {
    const pending: [number, number][] = [[narrow, wide]];
    const seen = new Set<number>();
    for (let pair = pending.pop(); pair; pair = pending.pop()) {
      const [a, b] = pair;
      const key = keyOf(a, b);
      if (a === DEAD || a === b || seen.has(key) || known.get(key)) continue;
      if (known.has(key) || (isAccepting(dfa, a) && !isAccepting(dfa, b))) {
        known.set(keyOf(narrow, wide), false);
        return false;
      }
      seen.add(key);
      const ranges = disjoint([edgesOf(dfa, a), edgesOf(dfa, b)]);
      budget.spend(ranges.length);
      for (const { min } of ranges) pending.push([stepped(dfa, a, min), stepped(dfa, b, min)]);
    }
    for (const key of seen) known.set(key, true);
    return true;
  };
};

/** Accepts a word of `first` followed by a word of `second`. */
export const concat = (first: Dfa, second: Dfa): Dfa => {
  const budget = new Budget(STEPS);
  const isWithin = inclusionIn(second, budget);

  // Without this, a bounded integer that may start anywhere would need a state for each set of starts.
  const widest = (states: readonly number[]): number[] => {
    let kept: number[] = [];
    for (const state of [...new Set(states)].sort((a, b) => a - b)) {
      budget.spend(kept.length);
      if (state === DEAD || kept.some((other) => isWithin(state, other))) continue;
      kept = [...kept.filter((other) => !isWithin(other, state)), state];
    }
    return kept;
  };

  const at = (head: number, tails: number[]): number[] | undefined => {
    const live = widest(isAccepting(first, head) ? [...tails, 0] : tails);
    return head === DEAD && live.length === 0 ? undefined : [head, ...live];
  };

  return determinize<number[]>(
    {
      start: at(0, []) as number[],
      key: String,
      accepts: ([, ...tails]) => tails.some((tail) => isAccepting(second, tail)),
      ranges: ([head = DEAD, ...tails]) => [
        edgesOf(first, head),
        ...tails.map((tail) => edgesOf(second, tail)),
      ],
      next: ([head = DEAD, ...tails], unit) =>
        at(
          stepped(first, head, unit),
          tails.map((tail) => stepped(second, tail, unit)),
        ),
    },
    budget,
  );
};
