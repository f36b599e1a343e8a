import type { Part } from "../../../pattern/part.js";
import { escapeSegment } from "../../../pattern/url.js";
import type { Entry } from "./entry.js";

/** One segment deep in a tree of outlines: literals as they are, and all kinds of param as one. */
export class Node {
  readonly parent: Node | undefined;
  readonly depth: number;
  /** The canonical text of the literal that leads here; `undefined` under a param. */
  readonly text: string | undefined;
  readonly literals: Map<string, Node> = new Map();
  param: Node | undefined;
  /** Entries whose path ends here, and those whose `rest` begins here. */
  readonly ends: Entry[] = [];
  readonly rests: Entry[] = [];

  constructor(parent?: Node, text?: string) {
    this.parent = parent;
    this.depth = parent ? parent.depth + 1 : 0;
    this.text = text;
  }

  /** The children that could take the literal with this canonical text, or any segment. */
  childrenFor(text: string | undefined): Node[] {
    const literals = text === undefined ? this.literals.values() : [this.literals.get(text)];
    return [...literals, this.param].filter((child) => child !== undefined);
  }
}

const insert = (root: Node, entry: Entry): void => {
  let node = root;
  let list: "ends" | "rests" = "ends";
  for (const part of entry.parts) {
    // No segment that a literal could take is ever one of these.
    if (part === "" || part === "." || part === "..") return;
    if (typeof part === "string") {
      const text = escapeSegment(part);
      if (!node.literals.has(text)) node.literals.set(text, new Node(node, text));
      node = node.literals.get(text) as Node;
    } else if (part.kind === "rest") list = "rests";
    else node = node.param ??= new Node(node);
  }
  node[list].push(entry);
};

/** The entries whose outline shares some path with `parts`. */
export const entriesAlong = (node: Node, parts: readonly Part[], into: Entry[] = []): Entry[] => {
  const last = parts.at(-1);
  const open = typeof last === "object" && last.kind === "rest" && node.depth >= parts.length - 1;
  const part = parts[node.depth];
  if (open || part === undefined) for (const entry of node.ends) into.push(entry);
  if (open || part !== undefined) {
    const text = typeof part === "string" ? escapeSegment(part) : undefined;
    for (const child of node.childrenFor(text)) entriesAlong(child, parts, into);
  }
  for (const entry of node.rests) into.push(entry);
  return into;
};

export const treeOf = (entries: readonly Entry[]): Node => {
  const root = new Node();
  for (const entry of entries) insert(root, entry);
  return root;
};
