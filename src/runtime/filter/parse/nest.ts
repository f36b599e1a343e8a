import { type RejectionError, rejectionError } from "../../http/rejection.js";
import { tooDeep } from "../../http/request/json-text.js";
import type { Pair } from "./urlencoded.js";

/**
 * A query or form as data: a repeated key is a list, and `a[b]` or `a.b` is nested.
 * @example const fields: Nested = { tag: ["a", "b"], owner: { name: "Ada" } };
 */
export interface Nested {
  [name: string]: NestedValue;
}
export type NestedValue = string | NestedValue[] | Nested;

/** The values under one key, or the keys under it. `listed` records a trailing `[]`. */
interface Branch {
  readonly values: string[];
  keys?: Map<string, Branch>;
  listed?: boolean;
}

const WELL_FORMED = /^[^.[\]]+(?:\.[^.[\]]+|\[[^[\]]+\])*(\[\])?$/;
const STEP = /(?<=\[)[^[\]]+|[^.[\]]+/g;

const valueOfBranch = ({ values, keys, listed }: Branch): NestedValue => {
  if (!keys) return values.length === 1 && !listed ? (values[0] as string) : values;
  if (!keys.has("0")) return objectOf(keys);
  const items = Array.from({ length: keys.size }, (_, index) => keys.get(`${index}`));
  // Only the indexes 0, 1, 2 ... make a list, so `a[999999999]` allocates nothing.
  return items.every((item) => item !== undefined) ? items.map(valueOfBranch) : objectOf(keys);
};

// `fromEntries` defines own properties, so `__proto__` is a key like any other.
const objectOf = (keys: Map<string, Branch>): Nested =>
  Object.fromEntries([...keys].map(([name, branch]) => [name, valueOfBranch(branch)]));

/** @throws RejectionError for a malformed escape, a key used both for a value and for keys, or deep nesting. */
export const nest = (pairs: readonly Pair[], place: "query" | "body", depth: number): Nested => {
  const fault = (field: string, detail: string): RejectionError =>
    rejectionError(400, `The field ${JSON.stringify(field)} ${detail}`, {
      errors: [{ in: place, field, detail }],
    });
  const root: Branch = { values: [] };
  for (const [key, value] of pairs) {
    if (value === undefined) throw fault(key, MALFORMED_ESCAPE);
    // Counted first: the expression below would run out of stack on a million steps.
    if (key.length > depth && key.replace(/\[\]$/, "").split(/[.[]/, depth + 1).length > depth) {
      throw tooDeep(`A key of the ${place}`, depth);
    }
    const form = WELL_FORMED.exec(key);
    const steps = (form && key.match(STEP)) ?? [key];
    let branch = root;
    for (const step of steps) {
      if (branch.values.length > 0) throw fault(key, CLASH);
      branch.keys ??= new Map();
      const next = branch.keys.get(step) ?? { values: [] };
      branch.keys.set(step, next);
      branch = next;
    }
    if (branch.keys) throw fault(key, CLASH);
    branch.values.push(value);
    if (form?.[1]) branch.listed = true;
  }
  return objectOf(root.keys ?? new Map());
};

export const MALFORMED_ESCAPE = "has a malformed percent-escape, or one in another charset";
const CLASH = "is given both as a value and as a group of fields";
