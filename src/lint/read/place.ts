import type { Node } from "oxc-parser";
import { methodCall } from "../../source/syntax.js";
import type { Site } from "../../source/value.js";

/** Where a case is written. `node` is what a diagnostic points at: its `with`, or its name in a table. */
export interface Place extends Site {
  /** The whole `.with(…)` call. */
  readonly link?: Node;
  /** The source of its guard. */
  readonly guard?: Node;
  /** Its name in a table of named routes. */
  readonly name?: string;
}

/** The place of a call: its method's name, if it has one. */
export const placeOf = ({ module, node }: Site): Place => ({
  module,
  node: methodCall(node)?.property ?? node,
  link: node,
});

const SHOWN = 60;

/** A piece of source in one short line. */
export const excerpt = ({ module, node }: Site): string => {
  const text = module.text.slice(node.start, Math.min(node.end, node.start + SHOWN * 8)).replace(/\s+/g, " ");
  return text.length > SHOWN ? `${text.slice(0, SHOWN - 3)}...` : text;
};
