import type { Node } from "oxc-parser";
import type { Binding } from "../../../source/scope.js";
import type { Identifier } from "../../../source/syntax.js";
import { isAssigned } from "../../../source/target.js";
import { narrow, written } from "./choices.js";
import type { Machine } from "./machine.js";
import { writeMember } from "./members.js";
import {
  type Getter,
  Instance,
  isPrimitive,
  type Scope,
  Unknown,
  type Value,
  type Variable,
} from "./values.js";

export const bindingOf = (id: Node, { module }: Scope): Binding | undefined => module.scopes.bindings.get(id);

export const lookUp = (binding: Binding, from: Scope): Variable | undefined => {
  for (let scope: Scope | undefined = from; scope; scope = scope.outer) {
    const variable = scope.variables.get(binding);
    if (variable) return variable;
  }
  return undefined;
};

/** A scope for one round of a loop, since closures keep the variables of their round. */
export const innerScope = (machine: Machine, outer: Scope): Scope => ({
  ...outer,
  variables: new Map(),
  outer,
  home: machine.when,
});

/** The scope of the call or module that a variable belongs to. */
const ownerScope = (binding: Binding, from: Scope): Scope => {
  let scope = from;
  while (scope.outer && (scope.owner !== binding.owner || scope.outer.owner === binding.owner))
    scope = scope.outer;
  return scope;
};

export const noteHolder = (machine: Machine, binding: Binding, value: Value): void => {
  if (value instanceof Instance && value.host) {
    machine.holders.set(binding, (machine.holders.get(binding) ?? new Set()).add(value.host));
  }
};

/** Gives a name of this scope its first value. */
export const declare = (machine: Machine, id: Node, scope: Scope, value: Value | Getter): void => {
  const binding = bindingOf(id, scope);
  if (!binding) return;
  scope.variables.set(binding, { value, home: machine.when, since: machine.steps });
  if (typeof value !== "function") noteHolder(machine, binding, value);
};

export const assign = (machine: Machine, id: Identifier, scope: Scope, value: Value): void => {
  const binding = bindingOf(id, scope);
  if (!binding) {
    writeMember(machine, machine.global("globalThis", scope.module), id.name, value);
    return;
  }
  noteHolder(machine, binding, value);
  const variable = lookUp(binding, scope);
  if (variable) {
    const old = typeof variable.value === "function" ? new Unknown() : variable.value;
    variable.value = written(machine, variable.home, value, old);
    return;
  }
  const { variables, home } = ownerScope(binding, scope);
  // A `var` that is set once is of use only where it has been set.
  const first = binding.reassigned ? written(machine, home, value, undefined) : value;
  variables.set(binding, { value: first, home, since: machine.steps });
};

const writeCounts = new WeakMap<Binding, number>();

/** How often the source gives a variable a value. */
export const writesTo = (binding: Binding): number => {
  if (!writeCounts.has(binding)) {
    const { parent } = binding.id;
    const empty = parent?.type === "VariableDeclarator" && !parent.init;
    writeCounts.set(binding, binding.references.filter(isAssigned).length + (empty ? 0 : 1));
  }
  return writeCounts.get(binding) as number;
};

export const read = (machine: Machine, id: Identifier, scope: Scope): Value => {
  const binding = bindingOf(id, scope);
  if (!binding) {
    return id.name === "arguments"
      ? machine.list(scope.receiver.args)
      : machine.global(id.name, scope.module);
  }
  const variable = lookUp(binding, scope);
  if (!variable) {
    const declaration = binding.id.parent?.parent;
    const hoisted =
      declaration?.type === "VariableDeclaration" && declaration.kind === "var" && !declaration.declare;
    if (hoisted && (machine.detachedAt === 0 || binding.owner === scope.owner)) return undefined;
    machine.earlyReads++;
    return new Unknown(undefined, id.name);
  }
  const value = narrow(
    machine,
    typeof variable.value === "function" ? variable.value(undefined) : variable.value,
  );
  // By the time that a callback runs, the variable may have been set again.
  if (binding.reassigned && variable.since < machine.detachedAt && isPrimitive(value)) {
    if (value === undefined) machine.earlyReads++;
    if (value === undefined || writesTo(binding) > 1) return new Unknown(undefined, id.name);
  }
  if (value instanceof Instance && value.host) {
    noteHolder(machine, binding, value);
    machine.followed.add(id);
  }
  return value;
};
