import type { Node } from "oxc-parser";
import { isApi } from "../../evaluation/value.js";
import type { Machine } from "../../interpreter/machine.js";
import type { Closure } from "../../interpreter/state/heap.js";

/** Whether an expression calls nothing, and changes nothing. */
const isInert = (node: Node | null): boolean => {
  switch (node?.type) {
    case "Literal":
    case "Identifier":
      return true;
    case "TemplateLiteral":
      return node.expressions.every(isInert);
    case "ObjectExpression":
      return node.properties.every(isInertProperty);
    default:
      return false;
  }
};

const isInertProperty = (node: Node): boolean =>
  node.type === "Property" && !node.computed && isInert(node.value);

/** Whether a handler evidently only makes a reply, as `() => json({ ok })` does, and so need not be gone through. */
export const isPlainHandler = (machine: Machine, handler: Closure): boolean => {
  if (handler.bound) return false;
  const { body, params } = handler.node;
  if (!body || params.some(({ type }) => type === "AssignmentPattern")) return false;
  if (body.type !== "CallExpression")
    return (body.type === "Literal" || body.type === "TemplateLiteral") && isInert(body);
  const binding = handler.module.scopes.bindings.get(body.callee);
  const callee =
    binding?.id.parent?.type === "ImportSpecifier" ? machine.evaluate(body.callee, handler.scope) : undefined;
  return (isApi(callee, "json") || isApi(callee, "text")) && body.arguments.every(isInert);
};
