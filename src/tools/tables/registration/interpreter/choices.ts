import { lose } from "./escape.js";
import { type Condition, type Conditions, contradict, without } from "./facts.js";
import type { Machine } from "./machine.js";
import { Choice, Instance, type Item, isPrimitive, List, Template, Unknown, type Value } from "./values.js";

const MOST_OPTIONS = 8;

export const choose = (machine: Machine, when: Conditions, value: Value, otherwise: Value): Value => {
  if (when.length === 0 || value === otherwise) return value;
  const choice = new Choice(when, value, otherwise);
  if (choice.size <= MOST_OPTIONS) return choice;
  lose(machine, choice);
  return new Unknown();
};

const holds = (machine: Machine, when: Conditions): boolean =>
  when.every((condition) => machine.facts.follows(condition, machine.when));

/** What a value is under the present conditions. */
export const narrow = (machine: Machine, value: Value): Value => {
  if (!(value instanceof Choice)) return value;
  if (holds(machine, value.when)) return narrow(machine, value.value);
  return contradict(value.when, machine.when) ? narrow(machine, value.otherwise) : value;
};

/** Does something for each option of a value, under that option's conditions. */
export const distribute = (machine: Machine, given: Value, run: (option: Value) => Value): Value => {
  const value = narrow(machine, given);
  if (!(value instanceof Choice)) return run(value);
  const { when } = value;
  const first = machine.under(when, () => distribute(machine, value.value, run));
  const opposite = when.length === 1 ? -(when[0] as Condition) : machine.facts.fresh();
  const second = machine.under([opposite], () => distribute(machine, value.otherwise, run));
  return choose(machine, when, first, second);
};

/** A value that is used as an object: the program would stop where it is `null` or `undefined`. */
export const present = (value: Value): Value => {
  if (!(value instanceof Choice)) return value;
  const [first, second] = [present(value.value), present(value.otherwise)];
  if (first === value.value && second === value.otherwise && first != null && second != null) return value;
  return first == null || second == null ? (first ?? second) : new Choice(value.when, first, second);
};

/** Whether a value is truthy, or the fact that it is. */
export const truthOf = (machine: Machine, value: Value): boolean | Condition => {
  if (isPrimitive(value)) return Boolean(value);
  if (value instanceof Instance) return true;
  if (value instanceof Template)
    return value.pieces.some((piece) => typeof piece === "string") || machine.facts.fresh();
  if (value instanceof Choice) {
    const [first, second] = [truthOf(machine, value.value), truthOf(machine, value.otherwise)];
    if (first === second) return first;
    const [only, more] = value.when;
    if (only && !more && typeof first === "boolean" && typeof second === "boolean")
      return first ? only : -only;
  }
  value.truth ??= machine.facts.fresh();
  return value.truth;
};

/** The same, given the present conditions. */
export const decide = (machine: Machine, value: Value): boolean | Condition => {
  const truth = truthOf(machine, value);
  if (typeof truth === "boolean") return truth;
  return machine.when.includes(truth) || (machine.when.includes(-truth) ? false : truth);
};

/** The value of `test ? ifTrue() : ifFalse()`. */
export const branch = (machine: Machine, test: Value, ifTrue: () => Value, ifFalse: () => Value): Value => {
  const truth = decide(machine, test);
  if (typeof truth === "boolean") return truth ? ifTrue() : ifFalse();
  return choose(machine, [truth], machine.under([truth], ifTrue), machine.under([-truth], ifFalse));
};

/** What a place holds after a write under the present conditions. */
export const written = (machine: Machine, home: Conditions, value: Value, old: Value): Value => {
  if (machine.when === home) return value;
  const when = without(machine.local, home);
  // What a module sets up is read only by code that has loaded it.
  if (old === undefined && when.length === 1 && machine.facts.isLoad(when[0] as Condition)) return value;
  const replaced = old instanceof Choice && without(when, old.when).length === 0;
  return choose(machine, when, value, replaced ? old.otherwise : old);
};

export const unknownItem = (machine: Machine, value: Value = new Unknown()): Item => ({
  value,
  when: [machine.facts.fresh()],
});

/** What iterating over a value gives, with the conditions that are still open. */
export const itemsOf = (machine: Machine, given: Value): Item[] => {
  const value = present(narrow(machine, given));
  if (value instanceof List) {
    machine.steps += value.items.length;
    return value.items
      .filter(({ when }) => !contradict(when, machine.when))
      .map((item) =>
        item.when.length > 0 && holds(machine, item.when) ? { value: item.value, when: [] } : item,
      );
  }
  if (value instanceof Choice) {
    const opposite = value.when.length === 1 ? -(value.when[0] as Condition) : machine.facts.fresh();
    const under = (when: Conditions, option: Value): Item[] =>
      itemsOf(machine, option).map((item) => ({ value: item.value, when: [...when, ...item.when] }));
    return [...under(value.when, value.value), ...under([opposite], value.otherwise)];
  }
  if (!(value instanceof Instance && value.host)) lose(machine, value);
  return [unknownItem(machine, new Unknown(value instanceof Unknown ? value.origin : undefined))];
};

/** The values of a list whose length is known. */
export const valuesOf = (machine: Machine, value: Value): Value[] | undefined => {
  const items = value instanceof List ? itemsOf(machine, value) : undefined;
  return items?.every(({ when }) => when.length === 0) ? items.map((item) => item.value) : undefined;
};
