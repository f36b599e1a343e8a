import type { Node } from "oxc-parser";
import { type SourceNode, UNDEFINED, type Value } from "../../evaluation/value.js";
import { keyName, unwrap } from "../../source/syntax.js";
import { iterate } from "../builtins/collection.js";
import type { Machine } from "../machine.js";
import { anyOf, getComputed, setMember } from "../state/access.js";
import type { Key, Scope } from "../state/heap.js";
import { isDefinite, newList, someItem } from "../state/list.js";
import { copyMembers, keyFrom, keyValue, newObject } from "../state/object.js";
import { isOptional, symbolic } from "../state/symbolic.js";
import { isEqual } from "../state/truth.js";
import { assignVariable, declareVariable } from "./variable.js";

/** The key of a member, as it is written or worked out. */
export const keyOf = (machine: Machine, key: Node, computed: boolean, scope: Scope): Value => {
  if (computed) return machine.evaluate(key, scope);
  return keyValue(key.type === "PrivateIdentifier" ? `#${key.name}` : (keyName(key, false) as string));
};

/** `owner[key] = value`, for a key that is worked out. */
export const setComputed = (
  machine: Machine,
  owner: Value,
  key: Value,
  value: Value,
  site: SourceNode,
): void =>
  void machine.state.each(key, site, (each) => {
    setMember(machine, owner, keyFrom(each), value, site);
    return UNDEFINED;
  });

/** Gives a list's items to parameters, or to the elements of an array pattern. */
export const bindItems = (
  machine: Machine,
  targets: readonly (Node | null)[],
  items: readonly Value[],
  scope: Scope,
  declares: boolean,
): void => {
  const vague = items.findIndex(({ kind }) => kind === "spread");
  for (const [at, target] of targets.entries()) {
    if (!target) continue;
    const site = { module: scope.module, node: target };
    const known = vague < 0 || at < vague;
    let value = items[at] ?? UNDEFINED;
    if (target.type === "RestElement") value = newList(machine, items.slice(known ? at : vague), site);
    else if (!known) {
      const rest = items.slice(vague);
      const [only] = rest as [Value];
      const plain = rest.length === 1 && !isOptional(only) && !isDefinite(rest);
      value = plain
        ? ({ ...someItem(only, machine), ...site } as Value)
        : anyOf(machine, rest, UNDEFINED, site);
    }
    bind(machine, target, value, scope, declares);
  }
};

/** Gives a value to a name, a member or a pattern, which it `declares` or else assigns to. */
export const bind = (
  machine: Machine,
  written: Node,
  value: Value,
  scope: Scope,
  declares: boolean,
): void => {
  const target = unwrap(written);
  const site = { module: scope.module, node: target };
  switch (target.type) {
    case "Identifier":
      if (declares) declareVariable(machine, target, value, scope);
      else assignVariable(machine, target, value, scope);
      break;
    case "MemberExpression": {
      const owner = machine.evaluate(target.object, scope);
      setComputed(machine, owner, keyOf(machine, target.property, target.computed, scope), value, site);
      break;
    }
    case "AssignmentPattern": {
      const absent = isEqual(machine, value, UNDEFINED, site);
      const fallback = () => machine.evaluate(target.right, scope);
      bind(
        machine,
        target.left,
        machine.state.branch(absent, site, fallback, () => machine.state.narrow(value)),
        scope,
        declares,
      );
      break;
    }
    case "ArrayPattern":
      bindItems(machine, target.elements, iterate(machine, value, site), scope, declares);
      break;
    case "ObjectPattern": {
      const taken: Key[] = [];
      for (const property of target.properties) {
        const at = { module: scope.module, node: property };
        if (property.type === "RestElement") {
          const rest = newObject(machine, at);
          copyMembers(machine, rest, value, at, taken);
          bind(machine, property.argument, rest, scope, declares);
        } else {
          const key = keyOf(machine, property.key, property.computed, scope);
          taken.push(keyFrom(key) ?? symbolic(at));
          bind(machine, property.value, getComputed(machine, value, key, at), scope, declares);
        }
      }
      break;
    }
    case "RestElement":
      bind(machine, target.argument, value, scope, declares);
      break;
    case "TSParameterProperty":
      bind(machine, target.parameter, value, scope, declares);
      break;
  }
};
