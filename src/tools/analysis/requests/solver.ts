import { Budget } from "../automata/budget.js";
import type { Language } from "../automata/language.js";
import { samplesOf } from "../automata/samples.js";
import { SEGMENT } from "../automata/segment.js";
import { type Field, METHOD, PATH } from "./field.js";
import { type Formula, holds, keyOf, rewrite, type Test, test, testsIn } from "./formula.js";

export interface Question {
  readonly wanted: Formula;
  /** Sets of requests to stay out of, in the order in which they take requests. */
  readonly rivals?: readonly Formula[];
  /** Whether the path may have an empty segment, as in `/a//b`. */
  readonly emptySegments?: boolean;
}

export interface Answer {
  /** A wanted request that no rival takes. */
  readonly request: ReadonlyMap<Field, readonly string[]> | undefined;
  /** Where there is none: the rivals, by index, that are the first to take some wanted request. */
  readonly takers: readonly number[];
}

type Row = readonly [index: number, formula: Formula];

const MOST_NEEDED = 64;
const STEPS = 1_500_000;
/** Each level of the search is a few frames of the call stack. */
const DEEPEST = 1_000;

const headOf = ({ heads, tail }: Test): Language | undefined => heads[0] ?? tail;

/** What is left of a formula once the next text of `field` is known, or known not to exist. */
const specialize = (formula: Formula, field: Field, text: string | undefined): Formula =>
  rewrite(formula, (each) => {
    if (each.field !== field) return each;
    if (text === undefined) return each.heads.length === 0;
    if (!headOf(each)?.has(text)) return false;
    return field.count === "many" ? test(field, each.heads.slice(1), each.tail) : each.heads.length <= 1;
  });

/** Languages that the next text of `field` must be in for the formula to hold. */
const demanded = (formula: Formula, field: Field): Language[] => {
  if (typeof formula === "boolean") return [];
  if (formula.kind === "and") return formula.items.flatMap((item) => demanded(item, field));
  const head = formula.kind === "test" && formula.field === field && headOf(formula);
  return head ? [head] : [];
};

/** Gives the rows that a text can leave alive, so that a literal meets only the rows that have it. */
const byLiteral = (rows: readonly Row[], field: Field): ((text: string) => readonly Row[]) => {
  const general: Row[] = [];
  const literal = new Map<string, Row[]>();
  for (const row of rows) {
    const words = demanded(row[1], field).find((language) => language.words)?.words;
    if (!words) general.push(row);
    for (const word of words ?? []) {
      if (!literal.get(word)?.push(row)) literal.set(word, [row]);
    }
  }
  return (text) =>
    literal
      .get(text)
      ?.concat(general)
      .sort(([a], [b]) => a - b) ?? general;
};

/**
 * This is Maranget's usefulness check, with
 * a request's fields as the columns: it splits on the next text of one field, one branch for each class of
 * texts that the formulas tell apart, and goes on with what is left of each formula.
 * @throws Undecidable where that takes too many steps.
 */
const searchAmongAll = ({ wanted, rivals = [], emptySegments = false }: Question, path: Field): Answer => {
  const budget = new Budget(STEPS);
  const takers = new Set<number>();
  const tried = new Set<string>();
  const request = new Map<Field, string[]>();
  let depth = 0;

  const branch = (goal: Formula, rows: readonly Row[], field: Field, text: string | undefined): boolean => {
    const left = specialize(goal, field, text);
    if (left === false) return false;
    budget.spend(rows.length + 1);
    const alive: Row[] = [];
    for (const [index, formula] of rows) {
      const rest = specialize(formula, field, text);
      if (rest !== false) alive.push([index, rest]);
      if (rest === true) break;
    }
    if (alive[0]?.[1] === true) {
      takers.add(alive[0][0]);
      return false;
    }
    if (text !== undefined && field.count === "many") return split(left, alive, field);
    const next = field === METHOD ? path : (testsIn(left)[0] ?? testsIn(alive[0]?.[1] ?? true)[0])?.field;
    return next === undefined || split(left, alive, next);
  };

  const split = (goal: Formula, rows: readonly Row[], field: Field): boolean => {
    if (rows.length > 0 || typeof goal === "boolean" || goal.kind !== "test" || goal.heads.length === 0) {
      // A state met before has failed, or is being tried with fewer texts. This is what ends a `rest`.
      const key = `${field.id} ${keyOf(goal)} ${rows.map(([index, formula]) => `${index}=${keyOf(formula)}`)}`;
      if (tried.has(key)) return false;
      tried.add(key);
      budget.spend(key.length >> 4);
    }
    if (++depth > DEEPEST) budget.spend(Infinity);
    const found =
      (field.count !== "one" && branch(goal, rows, field, undefined)) || extend(goal, rows, field);
    depth--;
    return found;
  };

  const extend = (goal: Formula, rows: readonly Row[], field: Field): boolean => {
    const languages = new Set<Language>();
    for (const formula of [goal, ...rows.map(([, row]) => row)]) {
      for (const each of testsIn(formula)) {
        const head = each.field === field && headOf(each);
        if (head) languages.add(head);
      }
    }
    const required = [...demanded(goal, field), field === PATH && !emptySegments ? SEGMENT : field.texts];
    const rowsFor = byLiteral(rows, field);
    const texts = request.get(field) ?? [];
    request.set(field, texts);
    const leadsOn = (text: string): boolean => {
      texts.push(text);
      if (branch(goal, rowsFor(text), field, text)) return true;
      texts.pop();
      return false;
    };
    const usual = field.usual ?? [];
    return (
      usual.some(leadsOn) ||
      samplesOf(languages, required).some((text) => !usual.includes(text) && leadsOn(text))
    );
  };

  const found = split(wanted, [...rivals.entries()], METHOD);
  return { request: found ? request : undefined, takers: found ? [] : [...takers].sort((a, b) => a - b) };
};

/**
 * The same for a path that is one text. The automata of all rivals together may be vast, so a rival joins
 * the search only once it has taken a request that the search came up with.
 */
const searchByText = ({ wanted, rivals = [] }: Question, path: Field): Answer => {
  const budget = new Budget(MOST_NEEDED);
  for (const needed: number[] = []; ; budget.spend()) {
    const { request, takers } = searchAmongAll(
      { wanted, rivals: needed.map((at) => rivals[at] as Formula) },
      path,
    );
    if (!request) return { request, takers: takers.map((at) => needed[at] as number) };
    const taker = rivals.findIndex((rival) => holds(rival, request));
    if (taker < 0) return { request, takers: [] };
    needed.push(taker);
    needed.sort((a, b) => a - b);
  }
};

/** Looks for a request that is wanted and that no rival takes. @throws Undecidable */
export const search = (question: Question): Answer => {
  const text = testsIn(question.wanted).find(({ field }) => field.place === "whole path");
  return text ? searchByText(question, text.field) : searchAmongAll(question, PATH);
};

/** Whether `rivals` leave none of the wanted requests. */
export const isCovered = (question: Question): boolean => search(question).request === undefined;
