import { Budget, Undecidable } from "./budget.js";
import { DEAD, type Dfa, dfaOfWords, disjoint, edgesOf, isAccepting, type Range, stepped } from "./dfa.js";
import type { Language } from "./language.js";

/** Examples are for people: these are tried first, in this order. */
const READABLE = Array.from(
  "x1abcdefghijklmnopqrstuvwyz234567890XABCDEFGHIJKLMNOPQRSTUVWYZ-_.~@:,;=+!$&'()* é",
  (character) => character.charCodeAt(0),
);

const STEPS = 1_500_000;

/** One unit of a range, with its rank: the lower, the more readable. */
const pick = ({ min, max }: Range): readonly [rank: number, unit: number] => {
  const rank = READABLE.findIndex((unit) => min <= unit && unit <= max);
  if (rank >= 0) return [rank, READABLE[rank] as number];
  return [READABLE.length + (max < 32 ? 1 : 0), Math.max(min, Math.min(max, 33))];
};

/**
 * Runs all automata side by side, shortest texts first, and keeps one text for each way in which they can
 * agree and differ. Every text is accepted by the first `required` automata, and not by `avoided`.
 */
const explore = (all: readonly Dfa[], required: number, avoided: Dfa): string[] => {
  const dfas = [...all, avoided];
  const budget = new Budget(STEPS + avoided.length * dfas.length * 50);
  const found = new Map<string, string>();
  const start = dfas.map(() => 0);
  const pending = new Map([[String(start), { states: start, text: "" }]]);
  for (const { states, text } of pending.values()) {
    const verdicts = states.map((state, at) => isAccepting(dfas[at] as Dfa, state));
    const wanted = !verdicts.at(-1) && verdicts.slice(0, required).every(Boolean);
    if (wanted && !found.has(String(verdicts))) found.set(String(verdicts), text);
    const ranges = disjoint(states.map((state, at) => edgesOf(dfas[at] as Dfa, state)));
    budget.spend(ranges.length * dfas.length);
    for (const [, unit] of ranges.map(pick).sort(([a], [b]) => a - b)) {
      const next = states.map((state, at) => stepped(dfas[at] as Dfa, state, unit));
      const dead = next.indexOf(DEAD);
      if (dead >= 0 && dead < required) continue;
      const key = String(next);
      if (!pending.has(key)) pending.set(key, { states: next, text: text + String.fromCharCode(unit) });
    }
  }
  return [...found.values()];
};

const explored = new Map<string, readonly string[] | Undecidable>();

const idsOf = (languages: readonly Language[]): number[] =>
  languages.map(({ id }) => id).sort((a, b) => a - b);

/**
 * Texts that stand for all texts in every `required` language: any other is in just the same `languages`
 * as one of these. This is what takes the place of a type's constructors in the usefulness check.
 */
export const samplesOf = (languages: ReadonlySet<Language>, required: readonly Language[]): string[] => {
  const allowed = (text: string): boolean => required.every((language) => language.has(text));
  const listed = required.find(({ words }) => words)?.words;
  if (listed) return [...listed].filter(allowed);

  const words = new Set<string>();
  const others: Language[] = [];
  for (const language of languages) {
    if (language.words) for (const word of language.words) words.add(word);
    else if (!required.includes(language)) others.push(language);
  }
  const run = (avoided: Iterable<string>): string[] => {
    const dfas = [...required, ...others].map(({ dfa }) => dfa);
    return explore(dfas, required.length, dfaOfWords(avoided));
  };

  const key = `${idsOf(required)}|${idsOf(others)}`;
  let general = explored.get(key);
  try {
    general ??= run([]);
  } catch (error) {
    if (!(error instanceof Undecidable)) throw error;
    general = error;
  }
  explored.set(key, general);
  if (general instanceof Undecidable) throw general;
  // A listed word is in a class of its own, so it cannot also stand for the texts around it.
  const unlisted = general.some((text) => words.has(text)) ? run(words) : general;
  return [...unlisted, ...[...words].filter(allowed)];
};
