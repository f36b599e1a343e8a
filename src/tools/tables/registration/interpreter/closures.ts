import type { Node } from "oxc-parser";
import type { FunctionNode } from "../../../source/syntax.js";
import { keyOf } from "./destructure.js";
import { lose } from "./escape.js";
import type { Machine } from "./machine.js";
import { copyMembers, prototypeOf, writeMember } from "./members.js";
import { type ClassNode, Closure, Instance, isPrimitive, type Scope, Unknown, type Value } from "./values.js";
import { declare, innerScope } from "./variables.js";

const closureOf = (machine: Machine, node: Closure["node"], scope: Scope): Closure => {
  const closure = new Closure(node, scope, machine.when);
  if (!machine.closures.has(node)) machine.closures.set(node, closure);
  return closure;
};

export const functionOf = (machine: Machine, node: FunctionNode, scope: Scope): Value =>
  machine.recognize(node, scope.module) ?? closureOf(machine, node, scope);

const define = (machine: Machine, object: Instance, key: Value, kind: string, value: Value): void => {
  if (kind === "get" && isPrimitive(key))
    object.members.set(String(key), (self) => machine.call(value, self, []));
  else if (kind !== "set") writeMember(machine, object, key, value);
};

export const objectOf = (
  machine: Machine,
  node: Extract<Node, { type: "ObjectExpression" }>,
  scope: Scope,
): Value => {
  const object = new Instance(machine.when);
  for (const property of node.properties) {
    if (property.type === "SpreadElement") {
      copyMembers(machine, object, machine.evaluate(property.argument, scope));
      continue;
    }
    const key = keyOf(machine, property.key, property.computed, scope);
    const value = machine.evaluate(property.value, scope);
    if (value instanceof Closure && value.node === property.value) value.holder = object;
    if (key !== "__proto__") define(machine, object, key, property.kind, value);
  }
  return object;
};

/** The scope in which the fields of an object, or the static ones of a class, get their values. */
const fieldScope = (machine: Machine, made: Closure, self: Value): Scope => ({
  ...innerScope(machine, made.scope),
  receiver: { self, args: [], callee: undefined },
});

/** Gives `self` the fields of a class: the static ones if it is the class itself. */
export const setFields = (machine: Machine, made: Closure, self: Value): void => {
  const scope = fieldScope(machine, made, self);
  for (const element of (made.node as ClassNode).body.body) {
    if (element.type === "StaticBlock" && self === made) machine.execute(element.body, scope);
    if (element.type !== "PropertyDefinition" || element.static !== (self === made)) continue;
    const key = keyOf(machine, element.key, element.computed, scope);
    // A decorator may inject a value.
    if (element.decorators?.length) writeMember(machine, self, key, new Unknown());
    else if (element.value) writeMember(machine, self, key, machine.evaluate(element.value, scope));
  }
};

export const classOf = (machine: Machine, node: ClassNode, outer: Scope): Value => {
  const known = machine.recognize(node, outer.module);
  if (known) return known;
  const scope = innerScope(machine, outer);
  const made = closureOf(machine, node, scope);
  if (node.id) declare(machine, node.id, scope, made);
  const prototype = prototypeOf(made) as Instance;
  if (node.superClass) {
    const parent = machine.evaluate(node.superClass, scope);
    const inherited = parent instanceof Closure ? prototypeOf(parent) : parent;
    made.prototype = parent instanceof Instance || parent instanceof Unknown ? parent : new Unknown();
    prototype.prototype =
      inherited instanceof Instance || inherited instanceof Unknown ? inherited : new Unknown();
  }
  for (const element of node.body.body) {
    if (element.type !== "MethodDefinition" || element.kind === "constructor" || !element.value.body)
      continue;
    const method = closureOf(machine, element.value, scope);
    method.holder = element.static ? made : prototype;
    // A decorator may put any function in its place.
    if (element.decorators?.length) lose(machine, method);
    const value = element.decorators?.length ? new Unknown() : method;
    define(machine, method.holder, keyOf(machine, element.key, element.computed, scope), element.kind, value);
  }
  setFields(machine, made, made);
  return made;
};
