import type { Node } from "oxc-parser";
import { isFunction, unwrap, walk } from "../../../source/syntax.js";
import { decide, itemsOf, narrow, present, unknownItem } from "./choices.js";
import { bind } from "./destructure.js";
import { lose } from "./escape.js";
import { settled } from "./expressions.js";
import { land, rejoin } from "./jumps.js";
import type { Machine } from "./machine.js";
import { keysOf } from "./members.js";
import { Instance, type Item, List, type Scope, Unknown, type Value } from "./values.js";
import { bindingOf, innerScope, lookUp } from "./variables.js";

export type Loop = Extract<Node, { type: `For${"" | "In" | "Of"}Statement` | `${"Do" | ""}WhileStatement` }>;

/** Rounds are followed one by one until this many steps in a row have touched no route. */
const IDLE_STEPS = { overItems: 30_000, byTest: 1_000 };
const MOST_ROUNDS = 20_000;

/** Tells whether a loop is still worth following round by round. */
export const patience = (machine: Machine, kind: keyof typeof IDLE_STEPS): (() => boolean) => {
  let { steps, effects } = machine;
  let rounds = 0;
  return () => {
    if (machine.effects > effects) ({ steps, effects } = machine);
    return machine.steps - steps < IDLE_STEPS[kind] && rounds++ < MOST_ROUNDS;
  };
};

const assignedIn = new WeakMap<Node, Node[]>();

/** Before and after a round that stands for any number, nothing is known of what the loop assigns. */
const forget = (machine: Machine, loop: Loop, scope: Scope): void => {
  if (!assignedIn.has(loop)) {
    const targets: Node[] = [];
    walk(loop, true, (node) => {
      if (node.type === "AssignmentExpression") targets.push(unwrap(node.left));
      if (node.type === "UpdateExpression") targets.push(unwrap(node.argument));
      return isFunction(node) ? undefined : true;
    });
    assignedIn.set(loop, targets);
  }
  for (const target of assignedIn.get(loop) ?? []) {
    const binding = bindingOf(target, scope);
    const variable = binding && lookUp(binding, scope);
    if (!variable || typeof variable.value === "function") continue;
    // A chain such as `app = app.get(...)` keeps its router.
    if (variable.value instanceof Instance && variable.value.host) continue;
    lose(machine, variable.value);
    variable.value = new Unknown();
  }
};

export const keyItems = (machine: Machine, given: Value): Item[] => {
  const object = present(narrow(machine, given));
  if (!(object instanceof Instance) || object instanceof List) return [unknownItem(machine)];
  const items = keysOf(object).map((value): Item => ({ value, when: [] }));
  return object.open ? [...items, unknownItem(machine)] : items;
};

/** Follows a loop whose `break` and `continue` may name these labels. */
export const runLoop = (
  machine: Machine,
  loop: Loop,
  outer: Scope,
  labels: readonly (string | undefined)[],
): void => {
  const [start, mark] = [machine.when, machine.frame.jumps.length];
  const goesOn = patience(machine, "left" in loop ? "overItems" : "byTest");

  /** Gives whether every run leaves the loop in this round. */
  const round = (scope: Scope, { when, value }: Item): boolean => {
    const [before, since] = [machine.when, machine.frame.jumps.length];
    if (when.length > 0) machine.when = [...before, ...when];
    const inner = innerScope(machine, scope);
    if ("left" in loop) {
      const { left } = loop;
      const declared = left.type === "VariableDeclaration";
      bind(
        machine,
        declared ? (left.declarations[0]?.id as Node) : left,
        value,
        inner,
        declared && left.kind !== "var",
      );
    }
    const left = machine.execute([loop.body], inner);
    const continued = land(machine, since, "continue", labels);
    rejoin(machine, before, since);
    return left && !continued && when.length === 0;
  };
  const anyRounds = (scope: Scope, value?: Value): void => {
    forget(machine, loop, scope);
    round(scope, unknownItem(machine, value));
    forget(machine, loop, scope);
  };

  if ("left" in loop) {
    const source = machine.evaluate(loop.right, outer);
    const items = loop.type === "ForOfStatement" ? itemsOf(machine, source) : keyItems(machine, source);
    for (const [at, item] of items.entries()) {
      if (!goesOn()) {
        for (const { value } of items.slice(at)) lose(machine, value);
        anyRounds(outer);
        break;
      }
      if (item.value instanceof Unknown && item.when.length > 0) anyRounds(outer, item.value);
      else if (round(outer, "await" in loop && loop.await ? { ...item, value: settled(item.value) } : item))
        break;
    }
  } else {
    const scope = innerScope(machine, outer);
    const counted = loop.type === "ForStatement" ? loop : undefined;
    if (counted?.init?.type === "VariableDeclaration") machine.execute([counted.init], scope);
    else if (counted?.init) machine.evaluate(counted.init, scope);
    for (let first = loop.type === "DoWhileStatement"; ; first = false) {
      const truth = first || !loop.test || decide(machine, machine.evaluate(loop.test, scope));
      if (truth === false) break;
      if (truth !== true || machine.frame.jumps.length > mark || !goesOn()) {
        anyRounds(scope);
        break;
      }
      if (round(scope, { value: undefined, when: [] })) break;
      if (counted?.update) machine.evaluate(counted.update, scope);
    }
  }
  land(machine, mark, "break", labels);
  rejoin(machine, start, mark);
};
