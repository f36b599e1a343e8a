import { isFunction } from "../../../source/syntax.js";
import type { Machine } from "./machine.js";
import {
  Choice,
  Closure,
  Instance,
  isPrimitive,
  List,
  Native,
  Promised,
  Unknown,
  type Value,
} from "./values.js";

/** Functions are taken for callbacks as arguments, and as members of an argument. */
const CALLBACK_DEPTH = 1;

/** Calls a function as code out of sight might. */
export const callBlindly = (
  machine: Machine,
  callee: Closure | Native,
  self: Value = new Unknown(),
): Value => {
  const target = callee instanceof Native ? callee.bound?.target : callee;
  if (!(target instanceof Closure)) return undefined;
  const { node, scope } = target;
  const { earlyReads } = machine;
  const result = machine.detached(() => {
    if (!isFunction(node))
      return machine.construct(
        callee,
        [1, 2, 3, 4, 5, 6].map(() => new Unknown()),
      );
    const args = node.params.map(
      (each) =>
        machine.declared(each, scope.module) ??
        new Unknown(undefined, each.type === "Identifier" ? each.name : undefined),
    );
    return machine.call(callee, self, args);
  });
  if (machine.earlyReads > earlyReads) machine.premature.add(target);
  return result;
};

/** Forgets what code out of sight could change in a value, and lets it call what it is handed. */
export const handOver = (machine: Machine, value: Value, depth = 0): void => {
  if (value instanceof Choice) {
    handOver(machine, value.value, depth);
    handOver(machine, value.otherwise, depth);
  }
  if (!(value instanceof Instance) || value.escaped) return;
  if (value.host) {
    value.host.escape();
    return;
  }
  value.escaped = true;
  machine.steps += value.members.size;
  if (value instanceof Closure || value instanceof Native) {
    const callback = value instanceof Native || isFunction(value.node);
    if (value instanceof Native && value.bound) handOver(machine, value.bound.target, CALLBACK_DEPTH + 1);
    if (callback && depth <= CALLBACK_DEPTH)
      handOver(machine, callBlindly(machine, value), CALLBACK_DEPTH + 1);
    return;
  }
  if (value instanceof Promised) handOver(machine, value.value, depth);
  if (value instanceof List) {
    const { items } = value;
    const uncertain = [...items, { value: new Unknown() }].map((item) => ({
      ...item,
      when: [machine.facts.fresh()],
    }));
    if (!value.frozen) value.items = uncertain;
    for (const item of items) handOver(machine, item.value, depth + 1);
  }
  value.open ||= !value.frozen;
  for (const [key, member] of [...value.members]) {
    if (typeof member === "function") handOver(machine, member(value), CALLBACK_DEPTH + 1);
    else if (!isPrimitive(member)) handOver(machine, member, depth + 1);
    else if (!value.frozen) value.members.set(key, new Unknown(undefined, key));
  }
};

/** For a value that is lost track of, but that no one is known to call. */
export const lose = (machine: Machine, value: Value): void => handOver(machine, value, CALLBACK_DEPTH + 1);

/** A call of a function that is out of sight. */
export const callUnknown = (machine: Machine, args: readonly Value[], origin?: string): Unknown => {
  for (const arg of args) handOver(machine, arg);
  return new Unknown(origin);
};
