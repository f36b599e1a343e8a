import type { Node, TSEnumDeclaration } from "oxc-parser";
import { primitive, UNDEFINED, type Value } from "../../evaluation/value.js";
import { keyName } from "../../source/syntax.js";
import { enclosingPattern } from "../../source/target.js";
import type { Machine } from "../machine.js";
import { type Member, type Reference, Scope } from "../state/heap.js";
import { defineMember, holderOf, newObject } from "../state/object.js";
import { binary } from "./operator.js";
import { declareVariable, readBinding, readVariable } from "./variable.js";

/** The object of an enum or a namespace, which adds to what already has its name. */
const objectNamed = (machine: Machine, id: Node, scope: Scope): Reference => {
  const site = { module: scope.module, node: id };
  const binding = scope.module.scopes.bindings.get(id);
  const earlier =
    binding && scope.variables.has(binding) && holderOf(readBinding(machine, binding, scope, site));
  if (earlier) return earlier;
  const object = newObject(machine, site);
  object.fixed = "constant";
  declareVariable(machine, id, object, scope);
  return object;
};

export const declareEnum = (machine: Machine, node: TSEnumDeclaration, scope: Scope): void => {
  const object = objectNamed(machine, node.id, scope);
  let next: Value = primitive(0);
  for (const { id, initializer } of node.body.members) {
    const site = { module: scope.module, node: id };
    const value: Value = initializer ? machine.evaluate(initializer, scope) : next;
    const name = keyName(id, false) ?? "";
    defineMember(machine, object, name, value, site);
    declareVariable(machine, id, value, scope);
    if (value.kind === "primitive" && typeof value.value === "number") {
      defineMember(machine, object, String(value.value), primitive(name), site);
    }
    next = binary(machine, "+", value, primitive(1), site);
  }
};

const isExported = (id: Node): boolean => {
  const declaration = enclosingPattern(id).parent;
  const statement = declaration?.type === "VariableDeclarator" ? declaration.parent : declaration;
  return statement?.parent?.type === "ExportNamedDeclaration";
};

export const declareNamespace = (machine: Machine, id: Node, body: Node, outer: Scope): void => {
  const names: string[] = [];
  let first = id;
  for (; first.type === "TSQualifiedName"; first = first.left) names.unshift(first.right.name);
  let object = objectNamed(machine, first, outer);
  for (const name of names) {
    const site = { module: outer.module, node: id };
    const inner = holderOf(machine.get(object, name, site)) ?? newObject(machine, site);
    defineMember(machine, object, name, inner, site);
    object = inner;
  }
  const scope = new Scope(outer.module, machine.state.birth(), outer);
  machine.execute(body, scope);
  for (const [{ id: name }, held] of scope.variables) {
    if (!isExported(name)) continue;
    // A variable and its member are one.
    if ("kind" in held) defineMember(machine, object, name.name, held, { module: outer.module, node: name });
    else object.members = new Map(object.members).set(name.name, held as Member);
  }
};

/** The value of `A.B` in `import C = A.B`, or of `require("a")` there. */
export const aliased = (machine: Machine, node: Node, scope: Scope): Value => {
  const site = { module: scope.module, node };
  if (node.type === "TSExternalModuleReference")
    return machine.load(primitive(node.expression.value), site, true);
  if (node.type === "TSQualifiedName")
    return machine.get(aliased(machine, node.left, scope), node.right.name, site);
  return node.type === "Identifier" ? readVariable(machine, node, scope) : UNDEFINED;
};
