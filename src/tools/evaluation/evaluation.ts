import type { Node } from "oxc-parser";
import type { Frame, FunctionValue, SourceNode, Value } from "./value.js";

/** What the readers of guards and handlers may ask about the user's functions. */
export interface Functions {
  /** What a function gives for these arguments, awaited; an unknown where it may give several things. */
  result(callee: FunctionValue, args: readonly Value[]): Value;
  /** Everything that it may give, awaited. What cannot be told is an unknown among them. */
  results(callee: FunctionValue, args: readonly Value[]): Value[];
  /** The value of a name or `this` from outside a function, with any members after it; an unknown if it may change. */
  captured(callee: FunctionValue, node: Node): Value;
  /** The same text for two values only if they behave alike, as two calls of `role("admin")` do. */
  keyOf(value: Value): string;
}

/** What the parts of the evaluator need of the whole. */
export interface Evaluation {
  value(written: Node, frame: Frame): Value;
  /** `owner[name]`. */
  member(owner: Value, name: string, site: SourceNode): Value;
  /** What `import * as all from specifier` gives. */
  namespace(specifier: string, site: SourceNode): Value;
  /** What `require(specifier)` gives. */
  required(specifier: string | undefined, site: SourceNode): Value;
}
