import { ANY_PATH, type Outline } from "../../../pattern/outline.js";
import { METHOD, PATH } from "./field.js";
import type { Formula } from "./formula.js";
import { PathLanguage } from "./path-language.js";

const sharper = (a: Outline, b: Outline): Outline => {
  const [long, short] = a.segments.length >= b.segments.length ? [a, b] : [b, a];
  const segments = long.segments.map((segment, at) => segment ?? short.segments[at]);
  return { segments, open: a.open && b.open };
};

const isOfMethod = (formula: Formula | undefined): boolean =>
  typeof formula === "object" && formula.kind === "test" && formula.field === METHOD;

/** Outlines that between them hold the path of every request in the set. */
export const outlinesOf = (formula: Formula): Outline[] => {
  if (typeof formula === "boolean") return formula ? [ANY_PATH] : [];
  if (formula.kind === "not") return [ANY_PATH];
  if (formula.kind === "test") {
    const head = formula.heads[0];
    if (formula.field !== PATH) return [head instanceof PathLanguage ? head.hints.outline : ANY_PATH];
    const segments = formula.heads.map(({ word }) => word);
    return [{ segments, open: formula.tail !== undefined }];
  }
  const { items } = formula;
  if (formula.kind === "and" && items.length === 2 && isOfMethod(items[0]))
    return outlinesOf(items[1] as Formula);
  const each = items.map(outlinesOf);
  if (formula.kind === "or") return each.some((some) => some.includes(ANY_PATH)) ? [ANY_PATH] : each.flat();
  // Any one side of a conjunction is a safe outline, so two unions need not be multiplied out.
  return each.reduce((sum, next) => {
    if (next[0] === ANY_PATH || (sum.length > 1 && next.length > 1)) return sum;
    return sum[0] === ANY_PATH ? next : sum.flatMap((a) => next.map((b) => sharper(a, b)));
  });
};
