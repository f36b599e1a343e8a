import { type CallExpression, type Node, visitorKeys } from "oxc-parser";

export type FunctionNode = Extract<Node, { params: unknown; async: boolean }>;
export type Identifier = Extract<Node, { type: "Identifier" }>;

export const isFunction = (node: Node): node is FunctionNode =>
  node.type === "ArrowFunctionExpression" ||
  node.type === "FunctionExpression" ||
  node.type === "FunctionDeclaration";

const WRAPPERS: ReadonlySet<string> = new Set([
  "TSAsExpression",
  "TSSatisfiesExpression",
  "TSNonNullExpression",
  "TSTypeAssertion",
  "TSInstantiationExpression",
  "ParenthesizedExpression",
  "ChainExpression",
]);

/** The expression inside `as`, `satisfies`, `!` and parentheses, which do not change its value. */
export const unwrap = (node: Node): Node => {
  let inner = node;
  while (WRAPPERS.has(inner.type)) inner = (inner as { expression: Node }).expression;
  return inner;
};

/** The reverse of `unwrap`: the outermost node that has the same value. */
export const wrapped = (node: Node): Node => {
  let outer = node;
  while (outer.parent && WRAPPERS.has(outer.parent.type)) outer = outer.parent;
  return outer;
};

/** The name in `a.name`, `a["name"]` or `{ name: … }`, where it is written out. */
export const keyName = (key: Node, computed: boolean): string | undefined => {
  if (key.type === "Literal") return String(key.value);
  return !computed && key.type === "Identifier" ? key.name : undefined;
};

export interface MethodCall {
  readonly call: CallExpression;
  readonly receiver: Node;
  readonly name: string;
  /** Where the name is written. */
  readonly property: Node;
}

/** The parts of `receiver.name(…)`. */
export const methodCall = (call: Node): MethodCall | undefined => {
  if (call.type !== "CallExpression") return undefined;
  const callee = unwrap(call.callee);
  if (callee.type !== "MemberExpression") return undefined;
  const name = keyName(callee.property, callee.computed);
  if (name === undefined) return undefined;
  return { call, receiver: unwrap(callee.object), name, property: callee.property };
};

/**
 * Visits `root` and all below it, parents first and in source order. What `visit` returns is the state
 * for the node's children; `undefined` skips them. It does not recurse: chains nest thousands deep.
 */
export const walk = <State>(
  root: Node,
  initial: State,
  visit: (node: Node, state: State, parent: Node | undefined) => State | undefined,
): void => {
  const nodes: Node[] = [root];
  const parents: (Node | undefined)[] = [undefined];
  const states: State[] = [initial];
  for (let node = nodes.pop(); node; node = nodes.pop()) {
    const state = visit(node, states.pop() as State, parents.pop());
    if (state === undefined) continue;
    const keys = visitorKeys[node.type] ?? [];
    for (let index = keys.length - 1; index >= 0; index--) {
      const child = (node as unknown as Record<string, Node | (Node | null)[] | null>)[keys[index] as string];
      if (!child) continue;
      const many = Array.isArray(child);
      for (let at = many ? child.length - 1 : 0; at >= 0; at--) {
        const next = many ? child[at] : child;
        if (!next) continue;
        nodes.push(next);
        parents.push(node);
        states.push(state);
      }
    }
  }
};

/** Whether `inner` is written inside `outer`, or is it. Both are of one module. */
export const contains = (outer: Node, inner: Node): boolean =>
  outer.start <= inner.start && inner.end <= outer.end;
