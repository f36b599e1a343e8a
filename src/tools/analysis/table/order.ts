import { ANY_REST } from "../../../pattern/outline.js";
import type { Part } from "../../../pattern/part.js";
import { compareSpecificity, type Ranked } from "../../../pattern/specificity.js";
import { type Case, EVERYTHING, type Pattern, type Table } from "./model.js";

/** One pattern of one case. */
export interface Entry<At> {
  readonly case: Case<At>;
  readonly pattern: Pattern;
  /** Which of the case's patterns it is. */
  readonly alternative: number;
}

const partsOf = (path: Pattern): readonly Part[] | undefined =>
  path === EVERYTHING ? [ANY_REST] : path.kind === "path" ? path.parts : undefined;

/** The methods and parts of a pattern that is no more than those. */
export const rankedOf = (pattern: Pattern): Ranked | undefined => {
  if (pattern === EVERYTHING) return { methods: undefined, parts: [ANY_REST] };
  if (pattern.kind !== "route") return undefined;
  const { method } = pattern;
  const parts = partsOf(pattern.path);
  if (!parts || (method !== EVERYTHING && method.kind !== "methods")) return undefined;
  return { methods: method.kind === "methods" ? method.names : undefined, parts };
};

/** The parts that a `mount` behind this pattern takes off the path, if they are known. */
export const prefixOf = (pattern: Pattern): readonly Part[] | undefined =>
  partsOf(pattern.kind === "route" ? pattern.path : pattern)?.slice(0, -1);

// `P._` comes after every path. What cannot be ranked comes after that, where it hides nothing.
const tierOf = <At>(entry: Entry<At>): number => {
  if (!rankedOf(entry.pattern)) return 3;
  return entry.case.implicit ? 2 : Number(entry.pattern === EVERYTHING);
};

/** Negative where an order-free table tries `a` first; 0 where they tie, and NaN where that is unknown. */
export const compareEntries = <At>(a: Entry<At>, b: Entry<At>): number => {
  const [first, second] = [rankedOf(a.pattern), rankedOf(b.pattern)];
  return tierOf(a) - tierOf(b) || (first && second ? compareSpecificity(first, second) : Number.NaN);
};

/** A table's patterns in the order in which they are tried. */
export const entriesOf = <At>({ cases, order }: Table<At>): Entry<At>[] => {
  const entries: Entry<At>[] = [];
  cases.forEach((written) => {
    for (let alternative = 0; alternative < written.patterns.length; alternative++)
      entries.push({ case: written, pattern: written.patterns[alternative] as Pattern, alternative });
  });
  return order === "written" ? entries : entries.sort((a, b) => compareEntries(a, b) || 0);
};
