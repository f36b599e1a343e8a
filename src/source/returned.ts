import type { Node } from "oxc-parser";
import { type FunctionNode, isFunction, walk } from "./syntax.js";

const returning = new WeakMap<Node, boolean>();

const mayReturn = (statement: Node): boolean => {
  if (!returning.has(statement)) {
    let found = false;
    walk(statement, true, (node) => {
      found ||= node.type === "ReturnStatement";
      return found || isFunction(node) || node.type.endsWith("Expression") ? undefined : true;
    });
    returning.set(statement, found);
  }
  return returning.get(statement) as boolean;
};

/** The expression that a function returns, where `decide` can settle every `if` on the way to it. */
export const returnedBy = (
  fn: FunctionNode,
  decide: (test: Node) => boolean | undefined,
): Node | undefined => {
  if (fn.body?.type !== "BlockStatement") return fn.body ?? undefined;
  const pending: Node[] = [fn.body];
  for (let statement = pending.pop(); statement; statement = pending.pop()) {
    if (statement.type === "ReturnStatement") return statement.argument ?? undefined;
    if (!mayReturn(statement)) continue;
    if (statement.type === "BlockStatement") pending.push(...statement.body.toReversed());
    else if (statement.type === "IfStatement") {
      const truth = decide(statement.test);
      if (truth === undefined) return undefined;
      const branch = truth ? statement.consequent : statement.alternate;
      if (branch) pending.push(branch);
    } else return undefined;
  }
  return undefined;
};
