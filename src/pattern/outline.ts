import { type Part, type Rest, restOf } from "./part.js";

/** `rest()`: what stands for a pattern that may take any path. */
export const ANY_REST: Rest = { kind: "rest", name: undefined, joined: false, nonEmpty: false };

/** The literals of some paths. A segment that may be anything is `undefined`. */
export interface Outline {
  readonly segments: readonly (string | undefined)[];
  /** Whether more segments may follow. */
  readonly open: boolean;
}

export const ANY_PATH: Outline = { segments: [], open: true };

export const outlineOf = (parts: readonly Part[], spell: (literal: string) => string): Outline => {
  const open = restOf(parts) !== undefined;
  const fixed = open ? parts.slice(0, -1) : parts;
  return { segments: fixed.map((part) => (typeof part === "string" ? spell(part) : undefined)), open };
};

/**
 * A tree of outlines, one segment to a level. The router's decision tree is laid out from one, and both `router()` and
 * the linter use one to compare a case only with the few that could share a path with it.
 */
export class OutlineTree<T> {
  readonly parent: OutlineTree<T> | undefined;
  /** The literal that leads here; `undefined` under a param. */
  readonly text: string | undefined;
  readonly depth: number;
  readonly literals: Map<string, OutlineTree<T>> = new Map();
  param: OutlineTree<T> | undefined;
  /** The items whose outline ends here, and those whose outline is open from here. */
  readonly ends: T[] = [];
  readonly rests: T[] = [];

  constructor(parent?: OutlineTree<T>, text?: string) {
    this.parent = parent;
    this.text = text;
    this.depth = parent ? parent.depth + 1 : 0;
  }

  add({ segments, open }: Outline, item: T): void {
    let node: OutlineTree<T> = this;
    for (let at = 0; at < segments.length; at++) {
      const text = segments[at];
      const known: OutlineTree<T> | undefined = text === undefined ? node.param : node.literals.get(text);
      const child: OutlineTree<T> = known ?? new OutlineTree(node, text);
      if (text === undefined) node.param = child;
      else if (!known) node.literals.set(text, child);
      node = child;
    }
    (open ? node.rests : node.ends).push(item);
  }

  /** The children that could take this literal, or any segment. */
  childrenFor(text: string | undefined): OutlineTree<T>[] {
    const literals = text === undefined ? this.literals.values() : [this.literals.get(text)];
    return [...literals, this.param].filter((child) => child !== undefined);
  }

  /** The items whose outline shares a path with this one, added to `found`. */
  collect({ segments, open }: Outline, found: Set<T> = new Set()): Set<T> {
    // Counted loops and no lists between levels: a short run of the linter never warms this up.
    const pending: OutlineTree<T>[] = [this];
    for (let node = pending.pop(); node; node = pending.pop()) {
      const ended = node.depth >= segments.length;
      for (let at = 0; at < node.rests.length; at++) found.add(node.rests[at] as T);
      if (ended) for (let at = 0; at < node.ends.length; at++) found.add(node.ends[at] as T);
      if (ended && !open) continue;
      const text = segments[node.depth];
      const literal = text === undefined ? undefined : node.literals.get(text);
      if (literal) pending.push(literal);
      else if (text === undefined && node.literals.size > 0)
        for (const child of node.literals.values()) pending.push(child);
      if (node.param) pending.push(node.param);
    }
    return found;
  }
}
