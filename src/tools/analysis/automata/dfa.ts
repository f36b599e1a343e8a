import { Budget } from "./budget.js";

/** UTF-16 code units from `min` to `max`, both included. */
export interface Range {
  readonly min: number;
  readonly max: number;
}

export interface Edge extends Range {
  readonly to: number;
}

export interface State {
  readonly accepts: boolean;
  /** In ascending order. A unit without an edge leads to `DEAD`. */
  readonly edges: readonly Edge[];
}

/** A deterministic automaton over UTF-16 code units. It starts in state 0. */
export type Dfa = readonly State[];

export const DEAD = -1;
export const LAST_UNIT = 0xffff;

export const rangeWith = <R extends Range>(ranges: readonly R[], unit: number): R | undefined => {
  let low = 0;
  let high = ranges.length - 1;
  while (low <= high) {
    const middle = (low + high) >> 1;
    const range = ranges[middle] as R;
    if (unit < range.min) high = middle - 1;
    else if (unit > range.max) low = middle + 1;
    else return range;
  }
  return undefined;
};

export const edgesOf = (dfa: Dfa, state: number): readonly Edge[] => dfa[state]?.edges ?? [];

export const stepped = (dfa: Dfa, state: number, unit: number): number =>
  rangeWith(edgesOf(dfa, state), unit)?.to ?? DEAD;

export const isAccepting = (dfa: Dfa, state: number): boolean =>
  state !== DEAD && (dfa[state] as State).accepts;

export const accepts = (dfa: Dfa, text: string): boolean => {
  let state = 0;
  for (let at = 0; at < text.length && state !== DEAD; at++) state = stepped(dfa, state, text.charCodeAt(at));
  return isAccepting(dfa, state);
};

/** Splits the alphabet into ranges that none of the given ones cuts through. */
export const disjoint = (groups: readonly (readonly Range[])[]): Range[] => {
  const cuts = new Set([0, LAST_UNIT + 1]);
  for (const ranges of groups) for (const { min, max } of ranges) cuts.add(min).add(max + 1);
  const sorted = [...cuts].sort((a, b) => a - b);
  return sorted.slice(1).map((end, at) => ({ min: sorted[at] as number, max: end - 1 }));
};

/** An automaton given by its rules, whose states are any values. */
export interface Machine<S> {
  readonly start: S;
  key(state: S): string;
  accepts(state: S): boolean;
  /** The ranges that the state tells apart. */
  ranges(state: S): readonly (readonly Range[])[];
  next(state: S, unit: number): S | undefined;
}

const STEPS = 400_000;
/** A new state costs about as much as this many edges. */
const STATE_COST = 20;

/** Lists every state that a machine can reach. */
export const determinize = <S>(machine: Machine<S>, budget: Budget = new Budget(STEPS)): Dfa => {
  const pending = [machine.start];
  const numbers = new Map([[machine.key(machine.start), 0]]);
  const dfa: State[] = [];
  for (const state of pending) {
    const edges: Edge[] = [];
    const ranges = disjoint(machine.ranges(state));
    budget.spend(STATE_COST + ranges.length);
    for (const { min, max } of ranges) {
      const next = machine.next(state, min);
      if (next === undefined) continue;
      const key = machine.key(next);
      if (!numbers.has(key)) numbers.set(key, pending.push(next) - 1);
      const to = numbers.get(key) as number;
      const last = edges.at(-1);
      if (last?.to === to && last.max === min - 1) edges[edges.length - 1] = { min: last.min, max, to };
      else edges.push({ min, max, to });
    }
    dfa.push({ accepts: machine.accepts(state), edges });
  }
  return dfa;
};

/** Accepts exactly these words. */
export const dfaOfWords = (words: Iterable<string>): Dfa => {
  const trie = [{ accepts: false, next: new Map<number, number>() }];
  for (const word of words) {
    let node = trie[0] as (typeof trie)[number];
    for (let at = 0; at < word.length; at++) {
      const unit = word.charCodeAt(at);
      if (!node.next.has(unit)) node.next.set(unit, trie.push({ accepts: false, next: new Map() }) - 1);
      node = trie[node.next.get(unit) as number] as typeof node;
    }
    node.accepts = true;
  }
  return trie.map(({ accepts, next }) => ({
    accepts,
    edges: [...next].sort(([a], [b]) => a - b).map(([unit, to]) => ({ min: unit, max: unit, to })),
  }));
};
