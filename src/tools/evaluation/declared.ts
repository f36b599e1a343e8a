import type { Node } from "oxc-parser";
import { isFunction, keyName } from "../source/syntax.js";
import { enumerationOf, keyOf } from "./collections.js";
import type { Evaluation } from "./evaluation.js";
import { type Frame, UNDEFINED, type Value } from "./value.js";

/** The value of a parameter or of an element of an array pattern, with or without `...`. */
const element = (evaluator: Evaluation, target: Node, frame: Frame): Value | undefined => {
  const gathers = target.parent?.type === "RestElement";
  const item = gathers ? (target.parent as Node) : target;
  const list = item.parent as Node;
  let given: readonly Value[] | undefined;
  let index = -1;
  if (list.type === "ArrayPattern") {
    const whole = declared(evaluator, list, frame);
    given = whole?.kind === "array" ? whole.items : undefined;
    index = (list.elements as unknown[]).indexOf(item);
  } else if (isFunction(list)) {
    given = frame.call?.args;
    const declaresThis = list.params[0]?.type === "Identifier" && list.params[0].name === "this";
    index = (list.params as Node[]).indexOf(item) - Number(declaresThis);
  }
  if (!given?.slice(0, gathers ? undefined : index + 1).every(({ kind }) => kind !== "spread"))
    return undefined;
  return gathers ? { kind: "array", items: given.slice(index) } : (given[index] ?? UNDEFINED);
};

/** The value that a declaration gives to `target`, which is a name or a pattern around one. */
export const declared = (evaluator: Evaluation, target: Node, frame: Frame): Value | undefined => {
  const parent = target.parent as Node;
  const site = { module: frame.module, node: target };
  switch (parent.type) {
    case "VariableDeclarator":
      return parent.init ? evaluator.value(parent.init, frame) : undefined;
    case "ImportSpecifier":
    case "ImportDefaultSpecifier":
    case "ImportNamespaceSpecifier": {
      const from = evaluator.namespace((parent.parent as { source: { value: string } }).source.value, site);
      if (parent.type === "ImportNamespaceSpecifier") return from;
      const name = parent.type === "ImportSpecifier" ? keyName(parent.imported, false) : "default";
      return evaluator.member(from, name as string, site);
    }
    case "TSImportEqualsDeclaration":
      return parent.moduleReference.type === "TSExternalModuleReference"
        ? evaluator.required(parent.moduleReference.expression.value, site)
        : undefined;
    case "TSEnumDeclaration":
      return enumerationOf(evaluator, parent, frame);
    case "TSEnumMember":
      return parent.initializer ? evaluator.value(parent.initializer, frame) : undefined;
    case "AssignmentPattern": {
      const given = declared(evaluator, parent, frame);
      const absent = given?.kind === "primitive" && given.value === undefined;
      return absent ? evaluator.value(parent.right, frame) : given;
    }
    case "Property": {
      const owner = declared(evaluator, parent.parent as Node, frame);
      const name = keyOf(evaluator, parent.key, parent.computed, frame);
      return owner && name !== undefined ? evaluator.member(owner, name, site) : undefined;
    }
    default:
      if (isFunction(parent) && parent.id === target) return evaluator.value(parent, frame);
      return element(evaluator, target, frame);
  }
};
