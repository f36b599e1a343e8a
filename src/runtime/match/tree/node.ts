import { OutlineTree, outlineOf } from "../../../pattern/outline.js";
import type { Part } from "../../../pattern/part.js";
import { escapeSegment } from "../../../pattern/url.js";
import type { Entry } from "./entry.js";

/** A node of a tree of entries, whose literals are in canonical text. */
export type Node = OutlineTree<Entry>;

/** No segment that a literal could take is ever one of these. */
const isNever = (part: Part): boolean => part === "" || part === "." || part === "..";

export const treeOf = (entries: readonly Entry[]): Node => {
  const root = new OutlineTree<Entry>();
  for (const entry of entries) {
    if (!entry.parts.some(isNever)) root.add(outlineOf(entry.parts, escapeSegment), entry);
  }
  return root;
};

/** The entries whose outline shares some path with `parts`, in the order of trying. */
export const entriesAlong = (root: Node, parts: readonly Part[]): Entry[] =>
  [...root.collect(outlineOf(parts, escapeSegment))].sort((a, b) => a.order - b.order);
