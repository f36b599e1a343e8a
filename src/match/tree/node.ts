import type { Part } from "../../pattern/part.js";
import { escapeSegment } from "../../pattern/url.js";
import { type Entry, EVERY_PATH } from "./entry.js";
import type { Reader } from "./reader.js";

/** An entry at the node where its path ends. */
export interface Leaf {
  readonly entry: Entry;
  readonly parts: readonly Part[];
  /** The next leaf at this node. */
  next: Leaf | undefined;
  /** Its place in the order in which a walk meets leaves. */
  met: number;
  /** Made when a walk first gets here, as are the two below. */
  read: Reader | undefined;
  /** The entries that a request which ends a walk here may match, in the order of trying. */
  candidates: readonly Entry[] | undefined;
  /** Whether such a request is sure to match this entry, and no earlier one. */
  sure: boolean;
}

/** One segment deep in a tree. All nodes have one shape, so that the walk stays monomorphic. */
export class Node {
  declare readonly parent: Node | undefined;
  declare readonly depth: number;
  /** The canonical text of the literal that leads here, as char codes; empty under a param. */
  declare readonly codes: readonly number[];
  /** The literal children by their text, for building. */
  declare literals: Map<string, Node> | undefined;
  /** The same children by `firstCode & 31`, each heading a list of `sibling`s. */
  declare slots: (Node | undefined)[] | undefined;
  declare sibling: Node | undefined;
  /** The one child for params of every kind. Their leaves tell the kinds apart. */
  declare param: Node | undefined;
  /** Leaves whose path ends here, and those whose `rest` begins here. */
  declare ends: Leaf | undefined;
  declare rests: Leaf | undefined;

  constructor(parent?: Node, text = "") {
    this.parent = parent;
    this.depth = parent ? parent.depth + 1 : 0;
    this.codes = text.split("").map((char) => char.charCodeAt(0));
    this.literals = undefined;
    this.slots = undefined;
    this.sibling = undefined;
    this.param = undefined;
    this.ends = undefined;
    this.rests = undefined;
  }
}

const literalChild = (node: Node, literal: string): Node => {
  const text = escapeSegment(literal);
  let child = node.literals?.get(text);
  if (!child) {
    child = new Node(node, text);
    node.literals ??= new Map();
    node.literals.set(text, child);
    node.slots ??= Array.from({ length: 32 }, () => undefined);
    child.sibling = node.slots[text.charCodeAt(0) & 31];
    node.slots[text.charCodeAt(0) & 31] = child;
  }
  return child;
};

const insert = (root: Node, entry: Entry): void => {
  let node = root;
  let list: "ends" | "rests" = "ends";
  for (const part of entry.parts) {
    // No segment that a literal could take is ever one of these.
    if (part === "" || part === "." || part === "..") return;
    if (typeof part === "string") node = literalChild(node, part);
    else if (part.kind === "rest") list = "rests";
    else node = node.param ??= new Node(node);
  }
  node[list] = {
    entry,
    parts: entry.parts,
    next: node[list],
    met: 0,
    read: undefined,
    candidates: undefined,
    sure: false,
  };
};

const pushAll = (first: Leaf | undefined, into: Leaf[]): void => {
  for (let leaf = first; leaf; leaf = leaf.next) into.push(leaf);
};

/** The leaves whose outline shares some path with `parts`, in the order in which a walk meets them. */
export const leavesAlong = (node: Node, parts: readonly Part[], into: Leaf[] = []): Leaf[] => {
  const last = parts.at(-1);
  const open = typeof last === "object" && last.kind === "rest" && node.depth >= parts.length - 1;
  const part = parts[node.depth];
  if (open || part === undefined) pushAll(node.ends, into);
  if (open || part !== undefined) {
    const children =
      typeof part === "string" ? [node.literals?.get(escapeSegment(part))] : (node.literals?.values() ?? []);
    for (const child of [...children, node.param]) if (child) leavesAlong(child, parts, into);
  }
  pushAll(node.rests, into);
  return into;
};

/** A tree of entries, which come in the order of trying. */
export const treeOf = (entries: readonly Entry[]): Node => {
  const root = new Node();
  // Backwards, since each leaf goes to the front of its list.
  for (const entry of [...entries].reverse()) insert(root, entry);
  for (const [met, leaf] of leavesAlong(root, EVERY_PATH).entries()) leaf.met = met;
  return root;
};
