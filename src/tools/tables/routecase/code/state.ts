import type { Node } from "oxc-parser";
import type { Functions } from "../../../evaluation/evaluation.js";
import type { FunctionValue } from "../../../evaluation/value.js";
import { methodCall, wrapped } from "../../../source/syntax.js";
import { bindingOf, type FunctionUses, isOuter, reachedFrom, rootOf } from "./function-uses.js";

const RANDOM = /^(?:random|randomInt|randomUUID|randomBytes|getRandomValues)$/;
const CHANGES = /^(?:add|clear|consume|delete|next|pop|push|set|shift|splice|take|unshift)$/;

/** What a node writes to, if it writes. */
const targetOf = (node: Node): Node | undefined => {
  if (node.type === "AssignmentExpression") return node.left;
  if (node.type === "UpdateExpression") return node.argument;
  if (node.type === "UnaryExpression") return node.operator === "delete" ? node.argument : undefined;
  const method = methodCall(node);
  return method && CHANGES.test(method.name) ? method.receiver : undefined;
};

const isRandom = (node: Node): boolean => node.type === "Identifier" && RANDOM.test(node.name);

/** The variable that a name stands for, or the word for `this`. */
const variableOf = ({ fn }: FunctionUses, node: Node): unknown => bindingOf(fn, node) ?? "this";

/**
 * Whether a function may evidently answer one request in two ways: it draws a random number, or reads
 * what it also changes. A count or a log that it only writes to changes no answer.
 */
export const keepsState = (evaluator: Functions, fn: FunctionValue): boolean => {
  const written = new Set<unknown>();
  const read = new Set<unknown>();
  for (const uses of reachedFrom(evaluator, fn).all) {
    if (uses.nodes.some(isRandom)) return true;
    const onlyWritten = new Set<Node>();
    for (const node of uses.nodes) {
      const target = targetOf(node);
      const root = target && rootOf(target);
      if (root && isOuter(uses.fn, root)) {
        written.add(variableOf(uses, root));
        if (wrapped(node).parent?.type === "ExpressionStatement") onlyWritten.add(root);
      }
      if (isOuter(uses.fn, node) && !onlyWritten.has(node)) read.add(variableOf(uses, node));
    }
  }
  return [...written].some((variable) => read.has(variable));
};
