import type { Node } from "oxc-parser";
import { type Identifier, wrapped } from "./syntax.js";

/** The whole destructuring pattern that a target is part of; the target itself if it stands alone. */
export const enclosingPattern = (target: Node): Node => {
  let node = wrapped(target);
  for (let parent = node.parent; parent; parent = node.parent) {
    const inside =
      parent.type === "ArrayPattern" ||
      parent.type === "ObjectPattern" ||
      parent.type === "RestElement" ||
      parent.type === "TSParameterProperty" ||
      (parent.type === "AssignmentPattern" && parent.left === node) ||
      (parent.type === "Property" && parent.value === node && parent.parent?.type === "ObjectPattern");
    if (!inside) break;
    node = parent;
  }
  return node;
};

/** Whether this identifier or member is written to. */
export const isAssigned = (target: Node): boolean => {
  const node = enclosingPattern(target);
  const parent = node.parent;
  switch (parent?.type) {
    case "AssignmentExpression":
    case "ForInStatement":
    case "ForOfStatement":
      return parent.left === node;
    case "UnaryExpression":
      return parent.operator === "delete";
    default:
      return parent?.type === "UpdateExpression";
  }
};

/** Whether an identifier is a mere name, of a property or a label, and so no variable. */
export const isLabel = (id: Identifier, parent: Node): boolean => {
  if (parent.type === "ImportSpecifier") return parent.local !== id;
  if (parent.type === "ExportSpecifier") {
    return parent.local !== id || Boolean((parent.parent as { source?: unknown }).source);
  }
  if (parent.type === "ExportAllDeclaration" || parent.type === "MetaProperty") return true;
  if ("key" in parent) return parent.key === id && !("computed" in parent && parent.computed);
  return "label" in parent && parent.label === id;
};
