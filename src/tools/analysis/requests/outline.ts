import { METHOD, PATH } from "./field.js";
import type { Formula } from "./formula.js";
import { type Outline, PathLanguage } from "./path-language.js";

const ANY_PATH: Outline = { segments: [], open: true };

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
    const [head] = formula.heads;
    if (formula.field !== PATH) return [head instanceof PathLanguage ? head.hints.outline : ANY_PATH];
    const segments = formula.heads.map(({ word }) => word);
    return [{ segments, open: formula.tail !== undefined }];
  }
  const [method, path, more] = formula.items;
  if (formula.kind === "and" && !more && isOfMethod(method)) return outlinesOf(path as Formula);
  const each = formula.items.map(outlinesOf);
  if (formula.kind === "or") return each.some((some) => some.includes(ANY_PATH)) ? [ANY_PATH] : each.flat();
  // Any one side of a conjunction is a safe outline, so two unions need not be multiplied out.
  return each.reduce((sum, next) => {
    if (next[0] === ANY_PATH || (sum.length > 1 && next.length > 1)) return sum;
    return sum[0] === ANY_PATH ? next : sum.flatMap((a) => next.map((b) => sharper(a, b)));
  });
};

interface Branch<T> {
  readonly children: Map<string | undefined, Branch<T>>;
  readonly closed: T[];
  readonly open: T[];
}

const branch = <T>(): Branch<T> => ({ children: new Map(), closed: [], open: [] });

/** A tree of outlines, so that a case is compared only with the few that could share a path with it. */
export class OutlineIndex<T> {
  readonly #root = branch<T>();

  add({ segments, open }: Outline, item: T): void {
    let node = this.#root;
    for (const segment of segments) {
      if (!node.children.has(segment)) node.children.set(segment, branch());
      node = node.children.get(segment) as Branch<T>;
    }
    (open ? node.open : node.closed).push(item);
  }

  /** Adds to `found` the items whose outline shares a path with this one. */
  collect({ segments, open }: Outline, found: Set<T>): void {
    let level = [this.#root];
    for (let depth = 0; level.length > 0; depth++) {
      const ended = depth >= segments.length;
      const segment = segments[depth];
      const below: Branch<T>[] = [];
      for (const node of level) {
        for (const item of node.open) found.add(item);
        if (ended) for (const item of node.closed) found.add(item);
        if (ended && !open) continue;
        if (segment === undefined) for (const child of node.children.values()) below.push(child);
        else {
          const same = node.children.get(segment);
          const general = node.children.get(undefined);
          if (same) below.push(same);
          if (general) below.push(general);
        }
      }
      level = below;
    }
  }
}
