import type { ConditionalExpression, IfStatement, Node } from "oxc-parser";
import { type FunctionNode, isFunction, unwrap, walk } from "../source/syntax.js";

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

/**
 * Every expression that a function may return: one, where `decide` can settle each `if` and `?:` on the way.
 * None where it returns from a loop, a `switch` or a `try`, or may end without a value.
 */
export const returnedBy = (fn: FunctionNode, decide: (test: Node) => boolean | undefined): Node[] => {
  const found: Node[] = [];
  let known = true;

  /** Gives whether the node always returns. */
  const follow = (written: Node | null): boolean => {
    const node = written && unwrap(written);
    if (!node) return false;
    if (node.type === "IfStatement" ? mayReturn(node) : node.type === "ConditionalExpression") {
      const { test, consequent, alternate } = node as IfStatement | ConditionalExpression;
      const truth = decide(test);
      const branches = truth === undefined ? [consequent, alternate] : [truth ? consequent : alternate];
      return branches.map(follow).every(Boolean);
    }
    if (node.type === "BlockStatement") return node.body.some(follow);
    if (node.type === "ReturnStatement" && node.argument) return follow(node.argument);
    if (!/(?:Statement|Declaration)$/.test(node.type)) return found.push(node) > 0;
    known &&= !mayReturn(node);
    return false;
  };

  return follow(fn.body) && known ? found : [];
};
