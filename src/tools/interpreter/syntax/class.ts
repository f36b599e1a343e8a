import type { AccessorProperty, Class, Node, PropertyDefinition } from "oxc-parser";
import { type SourceNode, UNDEFINED, type Value } from "../../evaluation/value.js";
import type { FunctionNode } from "../../source/syntax.js";
import type { Machine } from "../machine.js";
import { setMember } from "../state/access.js";
import { type ClassDefinition, Closure, type Member, Reference, Scope } from "../state/heap.js";
import { defineMember, keyFrom, newObject } from "../state/object.js";
import { symbolic } from "../state/symbolic.js";
import { keyOf } from "./assign.js";
import { closureOf, enter } from "./function.js";
import { declareVariable, readVariable } from "./variable.js";

interface Modifiers {
  readonly accessibility?: string | null | undefined;
  readonly readonly?: boolean | undefined;
  readonly key?: Node;
}

const accessOf = ({ accessibility, readonly, key }: Modifiers): Member["access"] => {
  if (key?.type === "PrivateIdentifier" || accessibility === "private") return "none";
  return readonly ? "read" : undefined;
};

/** A decorator may keep what it is given, or put something else in its place. */
const decorated = (machine: Machine, node: Node, value: Value, scope: Scope): Value => {
  const { decorators = [] } = node as { decorators?: readonly { expression: Node }[] };
  for (const { expression } of decorators) {
    machine.escape(machine.evaluate(expression, scope), "lost", { module: scope.module, node: expression });
  }
  if (decorators.length === 0) return value;
  const site = { module: scope.module, node: decorators[0]?.expression as Node };
  machine.escape(value, "lost", site);
  return symbolic(site);
};

/** Defines a method, a getter or a setter, of a class or of an object literal. */
export const defineMethod = (
  machine: Machine,
  home: Reference,
  key: Value,
  kind: string,
  method: Closure,
  site: SourceNode,
): Member | undefined => {
  method.home = home;
  const name = keyFrom(key);
  if (name === undefined) return void setMember(machine, home, undefined, method, site);
  if (kind !== "get" && kind !== "set") return defineMember(machine, home, name, method, site);
  return Object.assign(home.member(name), { [`${kind}ter`]: method });
};

const isField = (node: Node): node is PropertyDefinition | AccessorProperty =>
  (node.type === "PropertyDefinition" || node.type === "AccessorProperty") && !node.declare;

const initializeField = (machine: Machine, field: Node, self: Reference, scope: Scope): void => {
  if (!isField(field)) return;
  const site = { module: scope.module, node: field.key };
  const key = keyFrom(keyOf(machine, field.key, field.computed, scope));
  const value = decorated(
    machine,
    field,
    field.value ? machine.evaluate(field.value, scope) : UNDEFINED,
    scope,
  );
  if (key === undefined) return void setMember(machine, self, key, value, site);
  self.member(key).access = accessOf(field);
  if (value !== UNDEFINED || field.value) defineMember(machine, self, key, value, site);
};

export const classOf = (machine: Machine, node: Class, outer: Scope): Value => {
  const { module } = outer;
  const site = { module, node };
  const birth = machine.state.birth();
  const scope = new Scope(module, birth, outer);
  const parent = node.superClass ? machine.evaluate(node.superClass, scope) : undefined;
  const type = new Reference("class", site, birth);
  const prototype = newObject(
    machine,
    { module, node: node.body },
    parent && machine.get(parent, "prototype", site),
  );
  const definition: ClassDefinition = { node, scope, parent, prototype, instances: [], called: false };
  Object.assign(type, { prototype: parent, definition });
  Object.assign(type.member("prototype"), { value: prototype, access: "none" });
  Object.assign(prototype.member("constructor"), { value: type, access: "none" });
  machine.made(type);
  if (node.id) declareVariable(machine, node.id, type, scope);

  for (const member of node.body.body) {
    if (member.type !== "MethodDefinition" || member.kind === "constructor" || !member.value.body) continue;
    const method = closureOf(machine, member.value as FunctionNode, scope);
    if (!member.static) method.methodOf = definition;
    const home = member.static ? type : prototype;
    const key = keyOf(machine, member.key, member.computed, scope);
    const at = { module, node: member.key };
    const defined = defineMethod(machine, home, key, member.kind, method, at);
    if (!defined) continue;
    defined.access = accessOf(member) ?? "read";
    if (member.kind === "method") defined.value = decorated(machine, member, method, scope);
  }
  const statics = new Scope(module, birth, scope, { self: type, args: [], home: type });
  for (const member of node.body.body) {
    if (member.type === "StaticBlock") machine.execute(member, statics);
    else if ("static" in member && member.static) initializeField(machine, member, type, statics);
  }
  // A decorator of a class registers it far more often than it replaces it.
  decorated(machine, node, type, outer);
  return type;
};

/** Gives the parameters that are written with `private`, `readonly` and the like to the instance. */
const initializeParameters = (
  machine: Machine,
  params: readonly Node[],
  self: Reference,
  scope: Scope,
): void => {
  for (const param of params) {
    if (param.type !== "TSParameterProperty") continue;
    const { parameter } = param;
    const id = parameter.type === "AssignmentPattern" ? parameter.left : parameter;
    if (id.type !== "Identifier") continue;
    self.member(id.name).access = accessOf(param);
    defineMember(machine, self, id.name, readVariable(machine, id, scope), {
      module: scope.module,
      node: id,
    });
  }
};

/** Runs a constructor, and those above it, on an instance. Gives what it returns. */
export const initialize = (
  machine: Machine,
  type: Value,
  self: Reference,
  args: readonly Value[],
  site: SourceNode,
): Value => {
  const definition = type instanceof Reference ? type.definition : undefined;
  if (!definition) return machine.call(type, args, site, type instanceof Closure ? self : UNDEFINED);
  const { node, scope, parent, prototype } = definition;
  definition.called = true;
  definition.instances.push(self);
  const written = node.body.body.find(
    (member) => member.type === "MethodDefinition" && member.kind === "constructor" && member.value.body,
  );
  const body = written?.type === "MethodDefinition" ? (written.value as FunctionNode) : undefined;
  let parameters: Scope | undefined;
  const construct = (given: readonly Value[]): void => {
    if (parent) initialize(machine, parent, self, given, site);
    if (body && parameters) initializeParameters(machine, body.params as Node[], self, parameters);
    const fields = new Scope(scope.module, machine.state.birth(), scope, { self, args: [], home: prototype });
    for (const member of node.body.body) {
      if ("static" in member && !member.static) initializeField(machine, member, self, fields);
    }
  };
  if (!body) {
    construct(args);
    return UNDEFINED;
  }
  const activation = { self, args, home: prototype, construct };
  return enter(machine, new Closure(body, scope, true), activation, site, (inner) => {
    parameters = inner;
    if (!parent) construct([]);
  });
};
