import type { Node } from "oxc-parser";
import type { Binding } from "./scope.js";
import { methodCall, wrapped } from "./syntax.js";
import { isAssigned } from "./target.js";

const MUTATORS = /^(?:push|pop|shift|unshift|splice|sort|reverse|fill|copyWithin)$/;

export const changesThrough = (reference: Node): boolean => {
  let node = wrapped(reference);
  while (node.parent?.type === "MemberExpression" && node.parent.object === node) {
    node = wrapped(node.parent);
    if (isAssigned(node)) return true;
  }
  const call = node.parent && methodCall(node.parent);
  if (!call) return false;
  if (call.call.callee === node) return MUTATORS.test(call.name);
  const onObject = call.receiver.type === "Identifier" && call.receiver.name === "Object";
  return onObject && /^(?:assign|defineProperty)$/.test(call.name) && call.call.arguments[0] === node;
};

/** Whether the list or object behind a name is changed through that name, as in `names.push("x")`. */
export const isMutated = (binding: Binding): boolean => binding.references.some(changesThrough);
