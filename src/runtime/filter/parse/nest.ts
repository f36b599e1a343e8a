import { APPEND, endOfName, isIndex, type Pair, stepsAfter } from "../../../pattern/keys.js";
import { rejectionError } from "../../http/rejection.js";
import { tooDeep } from "../../http/request/json-text.js";
import { MALFORMED_ESCAPE } from "./urlencoded.js";

/**
 * A query or form as data: a repeated key is a list, and `a[b]` or `a.b` is nested.
 * @example const fields: Nested = { tag: ["a", "b"], owner: { name: "Ada" } };
 */
export interface Nested {
  [name: string]: NestedValue;
}
export type NestedValue = string | NestedValue[] | Nested;

export type FormValue = string | File;

/** The pairs of a query or form, and the limits on what is made of them. */
export interface Submitted {
  readonly place: "query" | "body";
  readonly pairs: readonly Pair<FormValue>[];
  readonly depth: number;
  /** The most groups that its keys may make, as `a.b.c` makes two. */
  readonly groups: number;
}

/** What was sent under one key. */
export interface Branch {
  /** Values, and the groups that `rows[][n]` makes. */
  items?: (FormValue | Branch)[];
  keys?: Map<string, Branch>;
  /** Set by `[]`, which makes a list even of one item. */
  listed?: boolean;
  /** Set where one of `keys` is no index, so that it cannot be a list. */
  named?: boolean;
}

export interface KeyTree {
  readonly root: Map<string, Branch>;
  /** What cannot be read, by the first name of its key. None of it is in `root`. */
  readonly faults: Map<string, readonly [key: string, detail: string]>;
  /** Whether some key was read as several steps. */
  readonly nested: boolean;
}

export const isBranch = (item: FormValue | Branch): item is Branch =>
  typeof item === "object" && !("size" in item);

const CLASH = "is given both as a value and as a group of fields";

/** Whether a row has a value at these steps already, so that another must start a new row, as in Rack. */
const holds = (row: Branch, steps: readonly string[], from: number): boolean => {
  let branch: Branch | undefined = row;
  for (let at = from; branch && at < steps.length; at++) {
    if (steps[at] === APPEND) return false;
    branch = branch.keys?.get(steps[at] as string);
  }
  return branch !== undefined;
};

/** Keys to leave whole, such as `hub.mode`, the longest first; or every key, but for the `[]` or `[0]` of a list. */
export type WholeKeys = readonly string[] | "all";

const knownName = (key: string, names: WholeKeys): string | undefined =>
  names === "all"
    ? key.replace(/(?<=.)\[[0-9]*\]$/, "")
    : names.find((name) => key.startsWith(name) && stepsAfter(key, name.length, 1));

/** The steps of a key. A malformed key is one step. */
const stepsOf = (key: string, names: WholeKeys, depth: number): string[] => {
  const end = knownName(key, names)?.length ?? endOfName(key);
  const later = stepsAfter(key, end, depth + 1);
  return later ? [key.slice(0, end), ...later] : [key];
};

/**
 * Sorts pairs by the steps of their keys.
 * @throws RejectionError past a limit.
 */
export const nest = ({ place, pairs, depth, groups }: Submitted, names: WholeKeys = []): KeyTree => {
  const root = new Map<string, Branch>();
  const faults: KeyTree["faults"] = new Map();
  let made = 0;

  const countGroup = (): void => {
    if (++made <= groups) return;
    const detail = `The keys of the ${place} make more than the limit of ${groups} groups`;
    throw rejectionError(place === "body" ? 413 : 400, detail);
  };
  const member = (keys: Map<string, Branch>, name: string): Branch =>
    keys.get(name) ?? (keys.set(name, {}).get(name) as Branch);

  /** Tells whether the value has a place. */
  const insert = (steps: readonly string[], value: FormValue): boolean => {
    let branch = member(root, steps[0] as string);
    for (let at = 1; at < steps.length; at++) {
      const step = steps[at] as string;
      if (step !== APPEND) {
        branch.named ||= !isIndex(step);
        if (branch.named && branch.items) return false;
        if (!branch.keys) countGroup();
        branch.keys ??= new Map();
        branch = member(branch.keys, step);
        continue;
      }
      branch.listed = true;
      if (branch.named || at === steps.length - 1) break;
      branch.items ??= [];
      const row = branch.items.at(-1);
      if (row === undefined || !isBranch(row) || holds(row, steps, at + 1)) {
        if (steps[at + 1] === APPEND) countGroup();
        branch.items.push({});
      }
      branch = branch.items.at(-1) as Branch;
    }
    if (branch.items) branch.items.push(value);
    else branch.items = [value];
    return !branch.named;
  };

  for (const [key, value] of pairs) {
    // In a query an empty value is absent, but it still tells one row from the next.
    if (value === "" && place === "query" && !/\[\]./.test(key)) continue;
    const steps = stepsOf(key, names, depth);
    if (steps.length - (steps.length > 1 && steps.at(-1) === APPEND ? 1 : 0) > depth)
      throw tooDeep(`A key of the ${place}`, depth);
    const name = steps[0] as string;
    if (faults.has(name) || (value !== undefined && insert(steps, value))) continue;
    faults.set(name, [key, value === undefined ? MALFORMED_ESCAPE : CLASH]);
    root.delete(name);
  }
  return { root, faults, nested: pairs.some(([key]) => endOfName(key) < key.length) };
};
