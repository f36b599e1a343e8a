import type { Node } from "oxc-parser";
import { type Api, primitive, type SourceNode, UNDEFINED, type Value } from "../../evaluation/value.js";
import type { Binding } from "../../source/scope.js";
import { type Identifier, keyName } from "../../source/syntax.js";
import { enclosingPattern } from "../../source/target.js";
import type { Machine } from "../machine.js";
import { setMember } from "../state/access.js";
import type { Scope } from "../state/heap.js";
import type { Cell } from "../state/state.js";

const isVar = ({ id }: Binding): boolean => {
  const declarator = enclosingPattern(id).parent;
  return declarator?.type === "VariableDeclarator" && (declarator.parent as { kind?: string }).kind === "var";
};

const isCell = (held: Value | Cell): held is Cell => "birth" in held && !("kind" in held);

/** A `var` is there from the start of its function. */
const hoisted = (binding: Binding, from: Scope): Cell => {
  let scope = from;
  while (scope.outer && scope.owner !== binding.owner) scope = scope.outer;
  while (scope.outer && scope.outer.owner === binding.owner) scope = scope.outer;
  const cell = { value: UNDEFINED, birth: scope.birth, place: binding, name: "" };
  scope.variables.set(binding, cell);
  return cell;
};

const imported = (machine: Machine, binding: Binding, site: SourceNode): Value | undefined => {
  const specifier = binding.id.parent as Node;
  if (specifier.parent?.type !== "ImportDeclaration") return undefined;
  const from = machine.load(primitive(specifier.parent.source.value), site, false);
  if (specifier.type === "ImportNamespaceSpecifier") return from;
  const name = specifier.type === "ImportSpecifier" ? keyName(specifier.imported, false) : "default";
  return machine.get(from, name as string, site);
};

export const readBinding = (machine: Machine, binding: Binding, scope: Scope, site: SourceNode): Value => {
  const held = scope.find(binding);
  if (held) return isCell(held) ? machine.state.read(held, site) : machine.state.narrow(held);
  const value = imported(machine, binding, site);
  // What a library exports never changes, and is most of what a table names.
  if (value?.kind === "api") scope.top.variables.set(binding, value);
  if (value) return value;
  // In a circle of imports, which module runs first depends on the entry point.
  const { init } = binding.id.parent as { init?: Node | null };
  if (init?.type === "Literal" && !binding.reassigned && !isVar(binding))
    return machine.evaluate(init, scope);
  if (isAmbient(binding)) return machine.global(binding.id.name, site);
  return isVar(binding) ? machine.state.read(hoisted(binding, scope), site) : machine.uninitialized(site);
};

/** Whether it is only said to exist, by `declare`. */
const isAmbient = ({ id }: Binding): boolean => {
  const parent = enclosingPattern(id).parent;
  return [parent, parent?.parent].some((node) => (node as { declare?: boolean } | undefined)?.declare);
};

/** The export of a library that a node names, if it is a variable that has been seen to hold one. */
export const apiNamed = (node: Node, scope: Scope): Api | undefined => {
  const binding = scope.module.scopes.bindings.get(node);
  const held = binding && (scope.find(binding) as Value | undefined);
  return held?.kind === "api" ? held : undefined;
};

export const readVariable = (machine: Machine, id: Identifier, scope: Scope): Value => {
  const api = apiNamed(id, scope);
  if (api) return api;
  const binding = scope.module.scopes.bindings.get(id);
  const site = { module: scope.module, node: id };
  if (binding) return readBinding(machine, binding, scope, site);
  if (id.name === "arguments" && scope.activation) return { kind: "array", items: scope.activation.args };
  return id.name === "undefined" ? UNDEFINED : machine.global(id.name, site);
};

/** Gives a variable its first value. */
export const declareVariable = (machine: Machine, id: Node, value: Value, scope: Scope): void => {
  const binding = scope.module.scopes.bindings.get(id);
  if (!binding) return;
  if (binding.id.parent !== binding.owner && isVar(binding))
    assignVariable(machine, id as Identifier, value, scope);
  else if (!binding.reassigned) scope.variables.set(binding, value);
  else scope.variables.set(binding, { value, birth: machine.state.birth(), place: binding, name: "" });
};

export const assignVariable = (machine: Machine, id: Identifier, value: Value, scope: Scope): void => {
  const site = { module: scope.module, node: id };
  const binding = scope.module.scopes.bindings.get(id);
  if (!binding) {
    // `exports = module.exports = …` keeps the two the same, as they are here anyway.
    if (id.name !== "exports") setMember(machine, machine.global("globalThis", site), id.name, value, site);
    return;
  }
  const held = scope.find(binding) ?? (isVar(binding) ? hoisted(binding, scope) : undefined);
  if (held && isCell(held)) machine.state.write(held, value, site);
  else {
    machine.escape(value, "lost", site);
    machine.uninitialized(site);
  }
};
