import type { Node } from "oxc-parser";
import type { SourceNode } from "../evaluation/value.js";
import { methodCall } from "../source/syntax.js";

/** Where a case is written. `node` is what a diagnostic points at: its `with`, or its name in a table. */
export interface Place extends SourceNode {
  /** The whole `.with(…)` call. */
  readonly link?: Node;
  /** The source of its guard. */
  readonly guard?: Node;
  /** Its name in a table of named routes. */
  readonly name?: string;
}

/** The place of a call: its method's name, if it has one. */
export const placeOf = ({ module, node }: SourceNode): Place => ({
  module,
  node: methodCall(node)?.property ?? node,
  link: node,
});

const SHOWN = 60;

/** A piece of source in one short line. */
export const excerpt = ({ module, node }: SourceNode): string => {
  const text = module.text.slice(node.start, Math.min(node.end, node.start + SHOWN * 8)).replace(/\s+/g, " ");
  return text.length > SHOWN ? `${text.slice(0, SHOWN - 3)}...` : text;
};
