import type { Node } from "oxc-parser";
import { unwrap } from "../../../source/syntax.js";
import { branch, distribute, itemsOf } from "./choices.js";
import { lose } from "./escape.js";
import type { Machine } from "./machine.js";
import { copyMembers, readMember, writeMember } from "./members.js";
import { Instance, isPrimitive, List, type Scope, Unknown, type Value } from "./values.js";
import { assign, declare } from "./variables.js";

/** The key of a member, a property or a method. */
export const keyOf = (machine: Machine, key: Node, computed: boolean, scope: Scope): Value => {
  if (key.type === "PrivateIdentifier") return `#${key.name}`;
  return !computed && key.type === "Identifier" ? key.name : machine.evaluate(key, scope);
};

const orDefault = (machine: Machine, value: Value, fallback: () => Value): Value =>
  distribute(machine, value, (option) => {
    if (option === undefined) return fallback();
    return option instanceof Unknown
      ? branch(machine, option.member("=== undefined"), fallback, () => option)
      : option;
  });

/** Puts a value into a name, a member or a pattern. Names are new ones where it `declares`. */
export const bind = (
  machine: Machine,
  written: Node,
  value: Value,
  scope: Scope,
  declares: boolean,
): void => {
  const target = unwrap(written);
  const into = (inner: Node, part: Value): void => bind(machine, inner, part, scope, declares);
  if (target.type === "Identifier") (declares ? declare : assign)(machine, target, scope, value);
  else if (target.type === "MemberExpression") {
    const object = machine.evaluate(target.object, scope);
    writeMember(machine, object, keyOf(machine, target.property, target.computed, scope), value);
  } else if (target.type === "AssignmentPattern") {
    into(
      target.left,
      orDefault(machine, value, () => machine.evaluate(target.right, scope)),
    );
  } else if (target.type === "TSParameterProperty") {
    const { parameter } = target;
    into(parameter, value);
    const id = parameter.type === "AssignmentPattern" ? parameter.left : parameter;
    if (id.type === "Identifier")
      writeMember(machine, scope.receiver.self, id.name, machine.evaluate(id, scope));
  } else if (target.type === "ArrayPattern") {
    const items = itemsOf(machine, value);
    const uncertain = items.findIndex(({ when }) => when.length > 0);
    const known = uncertain < 0 ? Infinity : uncertain;
    if (target.elements.length > known) for (const item of items.slice(known)) lose(machine, item.value);
    target.elements.forEach((element, at) => {
      if (element?.type === "RestElement") {
        into(element.argument, at <= known ? new List(items.slice(at), machine.when) : new Unknown());
      } else if (element) into(element, at < known ? items[at]?.value : new Unknown());
    });
  } else if (target.type === "ObjectPattern") {
    const taken: Value[] = [];
    for (const property of target.properties) {
      if (property.type === "RestElement") {
        const rest = new Instance(machine.when);
        copyMembers(machine, rest, value);
        for (const key of taken) if (isPrimitive(key)) rest.members.delete(String(key));
        into(property.argument, rest);
      } else {
        taken.push(keyOf(machine, property.key, property.computed, scope));
        into(property.value, readMember(machine, value, taken.at(-1)));
      }
    }
  }
};
