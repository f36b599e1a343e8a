import { ANY_TEXT, type Language } from "../automata/language.js";
import { type Assignment, type Field, isHidden } from "./field.js";

/** A field's texts start with one of each of `heads`; all later ones are in `tail`, or there are none. */
export interface Test {
  readonly kind: "test";
  readonly field: Field;
  readonly heads: readonly Language[];
  readonly tail: Language | undefined;
}

/** A set of requests. */
export type Formula =
  | boolean
  | Test
  | { readonly kind: "and" | "or"; readonly items: readonly Formula[] }
  | { readonly kind: "not"; readonly inner: Formula };

export const test = (field: Field, heads: readonly Language[], tail?: Language): Formula =>
  heads.length === 0 && tail === ANY_TEXT ? true : { kind: "test", field, heads, tail };

/** The field has a first text, and it is in `language`. */
export const first = (field: Field, language: Language = ANY_TEXT): Formula =>
  test(field, [language], ANY_TEXT);

const joined = (kind: "and" | "or", given: readonly Formula[]): Formula => {
  const neutral = kind === "and";
  const items: Formula[] = [];
  for (const item of given) {
    if (typeof item === "boolean") {
      if (item !== neutral) return item;
    } else if (item.kind === kind) for (const inner of item.items) items.push(inner);
    else items.push(item);
  }
  return items.length > 1 ? { kind, items } : (items[0] ?? neutral);
};

export const allOf = (items: readonly Formula[]): Formula => joined("and", items);
export const anyOf = (items: readonly Formula[]): Formula => joined("or", items);
export const and = (...items: Formula[]): Formula => {
  if (items.length !== 2) return allOf(items);
  // Each case of a table comes here twice, and a short run never warms the general way up.
  const left = items[0] as Formula;
  const right = items[1] as Formula;
  if (left === true) return right;
  const areTests = (left as Test).kind === "test" && (right as Test).kind === "test";
  return areTests ? { kind: "and", items } : allOf(items);
};
export const or = (...items: Formula[]): Formula => anyOf(items);

export const not = (inner: Formula): Formula => {
  if (typeof inner === "boolean") return !inner;
  return inner.kind === "not" ? inner.inner : { kind: "not", inner };
};

/** Replaces each test. `positive` is false under an odd number of negations. */
export const rewrite = (
  formula: Formula,
  replace: (test: Test, positive: boolean) => Formula,
  positive = true,
): Formula => {
  if (typeof formula === "boolean") return formula;
  if (formula.kind === "test") return replace(formula, positive);
  if (formula.kind === "not") return not(rewrite(formula.inner, replace, !positive));
  return joined(
    formula.kind,
    formula.items.map((item) => rewrite(item, replace, positive)),
  );
};

export const testsIn = (formula: Formula, found: Test[] = []): Test[] => {
  if (typeof formula === "boolean") return found;
  if (formula.kind === "test") found.push(formula);
  else if (formula.kind === "not") testsIn(formula.inner, found);
  else for (const item of formula.items) testsIn(item, found);
  return found;
};

const NO_TEXTS: readonly string[] = [];

// Counted loops here and in the probe: they run for every pair of near cases, mostly before any optimizer.
export const passes = ({ heads, tail }: Test, texts: readonly string[]): boolean => {
  if (texts.length < heads.length) return false;
  for (let at = 0; at < texts.length; at++) if (!(heads[at] ?? tail)?.has(texts[at] as string)) return false;
  return true;
};

export const holds = (formula: Formula, request: Assignment): boolean => {
  if (typeof formula === "boolean") return formula;
  if (formula.kind === "test") return passes(formula, request.get(formula.field) ?? NO_TEXTS);
  if (formula.kind === "not") return !holds(formula.inner, request);
  const decisive = formula.kind === "or";
  for (let at = 0; at < formula.items.length; at++) {
    if (holds(formula.items[at] as Formula, request) === decisive) return decisive;
  }
  return !decisive;
};

/**
 * The requests that are in the set whatever opaque code decides. Made-up credentials count as refused.
 */
export const surely = (formula: Formula): Formula =>
  rewrite(formula, (test, positive) => {
    if (test.field.place === "secret") return false;
    return test.field.place === "opaque" ? !positive : test;
  });

/** The requests that opaque code could put in the set. */
export const possibly = (formula: Formula): Formula => not(surely(not(formula)));

/** The set as it would be if opaque code and every `verify` always agreed. */
export const atBest = (formula: Formula): Formula =>
  rewrite(formula, (test, positive) => (isHidden(test.field) ? positive : test));

/** Equal for formulas that are written alike. */
export const keyOf = (formula: Formula): string => {
  if (typeof formula === "boolean") return String(formula);
  if (formula.kind === "not") return `!${keyOf(formula.inner)}`;
  if (formula.kind !== "test") return `${formula.kind}(${formula.items.map(keyOf).join(" ")})`;
  return `${formula.field.id}:${formula.heads.map(({ id }) => id)}:${formula.tail?.id ?? ""}`;
};
