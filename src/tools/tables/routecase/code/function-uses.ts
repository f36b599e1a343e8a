import type { Node } from "oxc-parser";
import type { Functions } from "../../../evaluation/evaluation.js";
import { type FunctionValue, unknown, type Value } from "../../../evaluation/value.js";
import type { Binding } from "../../../source/scope.js";
import { contains, isFunction, unwrap, walk, wrapped } from "../../../source/syntax.js";

/** What is written in one of the user's functions, with its arguments unknown. */
export interface FunctionUses {
  readonly fn: FunctionValue;
  /** Every node in it, those of inner functions too. */
  readonly nodes: readonly Node[];
  /** The expressions that it may return. */
  readonly returned: readonly Node[];
  /** What it takes from outside itself: each name or `this`, with the members that follow it. */
  readonly outer: ReadonlyMap<Node, Value>;
}

/** More functions than this behind one filter or handler count as out of sight. */
const MOST_FUNCTIONS = 60;

/** The expression that a chain of members starts from: `a` in `a.b[0].c`. */
export const rootOf = (written: Node): Node => {
  let node = unwrap(written);
  while (node.type === "MemberExpression") node = unwrap(node.object);
  return node;
};

/** The declaration behind a name in a function. A global has none. */
export const bindingOf = (fn: FunctionValue, node: Node): Binding | undefined =>
  fn.frame.module.scopes.bindings.get(node);

/** Whether a name, or `this`, has its value from outside the function. A global does not count. */
export const isOuter = (fn: FunctionValue, node: Node): boolean => {
  const binding = bindingOf(fn, node);
  return node.type === "ThisExpression" || (binding !== undefined && !contains(fn.node, binding.id));
};

/** What a function may give, whatever its arguments. */
export const resultsOf = (evaluator: Functions, fn: FunctionValue): Value[] =>
  evaluator.results(
    fn,
    (fn.node.params as Node[]).map((node) => unknown({ module: fn.frame.module, node })),
  );

const returnedIn = (body: Node): Node[] => {
  if (body.type !== "BlockStatement") return [body];
  const returned: Node[] = [];
  walk(body, true, (node) => {
    if (node.type === "ReturnStatement") returned.push(node.argument ?? node);
    return isFunction(node) ? undefined : true;
  });
  return returned;
};

/** `a.b` for the `a` of `a.b`; and both `a.b` and `a.b.c` for that of `a.b.c()`. */
const readsAt = (root: Node): Node[] => {
  let [receiver, node] = [root, root];
  for (let { parent } = wrapped(node); parent?.type === "MemberExpression"; { parent } = wrapped(node)) {
    if (unwrap(parent.object) !== node) break;
    if (parent.computed && parent.property.type !== "Literal") break;
    [receiver, node] = [node, parent];
  }
  const user = wrapped(node).parent;
  const isMethod = node !== root && user?.type === "CallExpression" && unwrap(user.callee) === node;
  return isMethod ? [receiver, node] : [node];
};

const read = new WeakMap<FunctionValue, FunctionUses>();

/** Reads one function. */
export const usesOf = (evaluator: Functions, fn: FunctionValue): FunctionUses => {
  const known = read.get(fn);
  if (known) return known;
  const nodes: Node[] = [];
  walk(fn.node, true, (node) => nodes.push(node) > 0);
  const reads = nodes.filter((node) => isOuter(fn, node)).flatMap(readsAt);
  const outer = new Map(reads.map((node) => [node, evaluator.captured(fn, node)]));
  const uses = { fn, nodes, returned: returnedIn(fn.node.body as Node), outer };
  read.set(fn, uses);
  return uses;
};

/** A function and all those in sight that it names, however deep. `complete` is unset where they are too many. */
export const reachedFrom = (
  evaluator: Functions,
  fn: FunctionValue,
): { all: FunctionUses[]; complete: boolean } => {
  const functions = new Set([fn]);
  const all: FunctionUses[] = [];
  for (const each of functions) {
    if (all.length === MOST_FUNCTIONS) return { all, complete: false };
    const uses = usesOf(evaluator, each);
    all.push(uses);
    for (const value of uses.outer.values()) if (value.kind === "function") functions.add(value);
  }
  return { all, complete: true };
};
