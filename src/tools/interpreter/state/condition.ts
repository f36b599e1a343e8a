import type { SourceNode } from "../../evaluation/value.js";

/** A yes-or-no fact that only running the program would tell. */
export interface Atom {
  readonly id: number;
  /** The test that it stands for. */
  readonly source: SourceNode;
  /** The traits of the value that was tested. */
  readonly traits: number;
  readonly decisions: Map<string, Decision>;
}

/** A node of a binary decision diagram, with the newest atom on top. */
export interface Decision {
  readonly id: number;
  readonly atom: Atom;
  readonly yes: Condition;
  readonly no: Condition;
  readonly traits: number;
  /** How many ways there are through it. */
  readonly ways: number;
  negation?: Condition;
  conjunctions?: Map<Decision, Condition>;
  restrictions?: Map<Decision, Condition>;
}

/** A Boolean function of atoms. Equal ones are the same object, so one that cannot hold is `false`. */
export type Condition = boolean | Decision;

let made = 0;
let work = 0;
let workLimit = Number.POSITIVE_INFINITY;

/** Ends a run that has taken too long. */
export class Overrun extends Error {}

/** One operation on conditions can take exponential time. Past this much more work, it throws `Overrun`. */
export const limitWork = (more: number): void => {
  workLimit = work + more;
};

/** A measure of the work that has been done on conditions. */
export const conditionsMade = (): number => made + work;

/** The same text for equal conditions. */
export const idOf = (condition: Condition): string =>
  String(typeof condition === "boolean" ? condition : condition.id);

export const waysIn = (condition: Condition): number => (typeof condition === "boolean" ? 1 : condition.ways);

const decision = (atom: Atom, yes: Condition, no: Condition): Condition => {
  if (yes === no) return yes;
  const key = `${idOf(yes)} ${idOf(no)}`;
  const found = atom.decisions.get(key) ?? {
    id: made++,
    atom,
    yes,
    no,
    traits: atom.traits | traitsIn(yes) | traitsIn(no),
    ways: waysIn(yes) + waysIn(no),
  };
  atom.decisions.set(key, found);
  return found;
};

/** The condition that an atom is true. */
export const holds = (atom: Atom): Condition => decision(atom, true, false);

/** A condition that is independent of all others. */
export const newCondition = (source: SourceNode, traits: number): Condition =>
  holds({ id: made++, source, traits, decisions: new Map() });

export const not = (condition: Condition): Condition => {
  if (typeof condition === "boolean") return !condition;
  condition.negation ??= decision(condition.atom, not(condition.yes), not(condition.no));
  return condition.negation;
};

const branchOf = (condition: Decision, atom: Atom, side: "yes" | "no"): Condition =>
  condition.atom === atom ? condition[side] : condition;

export const and = (a: Condition, b: Condition): Condition => {
  if (a === false || b === true || a === b) return a;
  if (b === false || a === true) return b;
  a.conjunctions ??= new Map();
  let both = a.conjunctions.get(b);
  if (both === undefined) {
    if (++work > workLimit) throw new Overrun();
    const atom = a.atom.id > b.atom.id ? a.atom : b.atom;
    const yes = and(branchOf(a, atom, "yes"), branchOf(b, atom, "yes"));
    both = decision(atom, yes, and(branchOf(a, atom, "no"), branchOf(b, atom, "no")));
    a.conjunctions.set(b, both);
  }
  return both;
};

export const or = (a: Condition, b: Condition): Condition => {
  if (a === true || b === false || a === b) return a;
  return b === true || a === false ? b : not(and(not(a), not(b)));
};

/** A condition, as simple as can be found, that agrees with this one wherever `known` holds. */
export const given = (condition: Condition, known: Condition): Condition => {
  if (typeof condition === "boolean" || typeof known === "boolean") return condition;
  if (condition === known) return true;
  condition.restrictions ??= new Map();
  let simpler = condition.restrictions.get(known);
  if (simpler === undefined) {
    work++;
    const { atom, yes, no } = condition;
    const [ifYes, ifNo] = [branchOf(known, atom, "yes"), branchOf(known, atom, "no")];
    if (known.atom.id > atom.id) simpler = given(condition, or(known.yes, known.no));
    else if (ifYes === false) simpler = given(no, ifNo);
    else if (ifNo === false) simpler = given(yes, ifYes);
    else simpler = decision(atom, given(yes, ifYes), given(no, ifNo));
    condition.restrictions.set(known, simpler);
  }
  return simpler;
};

/** The atoms that a condition depends on, newest first. */
export const atomsOf = (condition: Condition): Atom[] => {
  const all = new Set([condition]);
  for (const each of all) if (typeof each !== "boolean") all.add(each.yes).add(each.no);
  return [...new Set([...all].flatMap((each) => (typeof each === "boolean" ? [] : each.atom)))];
};

/** The traits of all that a condition depends on. */
export const traitsIn = (condition: Condition): number =>
  typeof condition === "boolean" ? 0 : condition.traits;
