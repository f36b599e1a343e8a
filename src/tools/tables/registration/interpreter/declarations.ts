import type { Node } from "oxc-parser";
import { keyName } from "../../../source/syntax.js";
import type { Machine } from "./machine.js";
import { Instance, type Scope, Unknown } from "./values.js";
import { declare } from "./variables.js";

type Of<Type> = Extract<Node, { type: Type }>;

/** The object of a TypeScript enum. */
export const enumOf = (machine: Machine, node: Of<"TSEnumDeclaration">, scope: Scope): Instance => {
  const object = new Instance(machine.when);
  for (const { id, initializer } of node.body.members) {
    const value = initializer ? machine.evaluate(initializer, scope) : new Unknown();
    object.members.set(keyName(id, false) ?? "", value);
    declare(machine, id, scope, value);
  }
  return Object.assign(object, { frozen: true });
};

/** The object of a TypeScript namespace. */
export const namespaceOf = (machine: Machine, body: readonly Node[], scope: Scope): Instance => {
  const object = new Instance(machine.when);
  machine.execute(body, scope);
  for (const statement of body) {
    const declaration = statement.type === "ExportNamedDeclaration" ? statement.declaration : null;
    for (const { id } of declaration?.type === "VariableDeclaration"
      ? declaration.declarations
      : [{ id: null, ...declaration }]) {
      if (id?.type === "Identifier") object.members.set(id.name, machine.evaluate(id, scope));
    }
  }
  return object;
};
