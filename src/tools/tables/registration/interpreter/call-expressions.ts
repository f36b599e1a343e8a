import type { Node } from "oxc-parser";
import { unwrap } from "../../../source/syntax.js";
import { distribute, itemsOf, present } from "./choices.js";
import { setFields } from "./closures.js";
import { keyOf } from "./destructure.js";
import { callUnknown } from "./escape.js";
import type { Machine } from "./machine.js";
import { findMember, readMember } from "./members.js";
import { Closure, Instance, type Scope, Spread, Unknown, type Value } from "./values.js";

type Of<Type> = Extract<Node, { type: Type }>;

export const argumentsOf = (machine: Machine, nodes: readonly Node[], scope: Scope): Value[] =>
  nodes.every(({ type }) => type !== "SpreadElement")
    ? nodes.map((node) => machine.evaluate(node, scope))
    : nodes.flatMap((node) => {
        if (node.type !== "SpreadElement") return [machine.evaluate(node, scope)];
        const items = itemsOf(machine, machine.evaluate(node.argument, scope));
        return items.some(({ when }) => when.length > 0)
          ? [new Spread(items, machine.when)]
          : items.map(({ value }) => value);
      });

/** `use(value)`, or `undefined` where an optional link finds nothing. */
export const unlessAbsent = (
  machine: Machine,
  optional: boolean,
  value: Value,
  use: (value: Value) => Value,
): Value =>
  optional && !(value instanceof Unknown)
    ? distribute(machine, value, (option) => (option == null ? undefined : use(option)))
    : use(present(value));

const inherited = (machine: Machine, scope: Scope, key: Value): Value => {
  const parent = scope.receiver.callee?.holder?.prototype;
  return (
    (parent instanceof Instance ? findMember(machine, parent, String(key))?.value : undefined) ??
    new Unknown()
  );
};

const callSuper = (
  machine: Machine,
  args: readonly Value[],
  { receiver: { callee, self } }: Scope,
): Value => {
  if (!(callee?.holder instanceof Closure)) return callUnknown(machine, args);
  const { prototype: parent } = callee.holder;
  // The callbacks that a package's class is handed run once the object has its fields.
  if (parent instanceof Unknown) setFields(machine, callee.holder, self);
  machine.construct(parent, args, self);
  if (!(parent instanceof Unknown)) setFields(machine, callee.holder, self);
  return self;
};

const callOn = (machine: Machine, node: Of<"CallExpression">, object: Value, scope: Scope): Value => {
  const callee = unwrap(node.callee) as Of<"MemberExpression">;
  return unlessAbsent(machine, callee.optional, object, (receiver) => {
    const key = keyOf(machine, callee.property, callee.computed, scope);
    const args = argumentsOf(machine, node.arguments, scope);
    return distribute(machine, receiver, (self) => {
      const method =
        callee.object.type === "Super" ? inherited(machine, scope, key) : readMember(machine, self, key);
      machine.site = { module: scope.module, node };
      return unlessAbsent(machine, node.optional, method, (found) => machine.call(found, self, args));
    });
  });
};

export const callOf = (machine: Machine, node: Of<"CallExpression">, scope: Scope): Value => {
  // A chain of calls nests to the left, and may be thousands long.
  const chain: Of<"CallExpression">[] = [];
  let start: Node = node;
  while (start.type === "CallExpression") {
    const callee = unwrap(start.callee);
    if (callee.type !== "MemberExpression") break;
    chain.push(start);
    start = unwrap(callee.object);
  }
  if (chain.length > 0) {
    return chain.reduceRight(
      (object, link) => callOn(machine, link, object, scope),
      machine.evaluate(start, scope),
    );
  }
  const callee = node.callee.type === "Super" ? undefined : machine.evaluate(node.callee, scope);
  const args = argumentsOf(machine, node.arguments, scope);
  machine.site = { module: scope.module, node };
  if (node.callee.type === "Super") return callSuper(machine, args, scope);
  return unlessAbsent(machine, node.optional, callee, (found) => machine.call(found, undefined, args));
};
