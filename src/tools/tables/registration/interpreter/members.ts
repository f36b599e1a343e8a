import { choose, narrow, present, unknownItem, valuesOf, written } from "./choices.js";
import { lose } from "./escape.js";
import type { Machine } from "./machine.js";
import { Choice, Closure, Instance, isPrimitive, List, Unknown, type Value } from "./values.js";

const LONGEST_CHAIN = 32;

/** The `prototype` of a function or class. */
export const prototypeOf = (closure: Closure): Value => {
  if (!closure.members.has("prototype")) {
    const prototype = new Instance(closure.home);
    prototype.members.set("constructor", closure);
    closure.members.set("prototype", prototype);
  }
  return closure.members.get("prototype") as Value;
};

/** A member that the program or a framework has put on an object or its prototypes. */
export const findMember = (machine: Machine, object: Instance, key: string): { value: Value } | undefined => {
  if (key === "prototype" && object instanceof Closure) return { value: prototypeOf(object) };
  let each: Instance | Unknown | undefined = object;
  let open = false;
  for (let depth = 0; each instanceof Instance && depth < LONGEST_CHAIN; depth++, each = each.prototype) {
    if (each.members.has(key)) {
      const member = each.members.get(key);
      return { value: narrow(machine, typeof member === "function" ? member(object) : member) };
    }
    const value = each.host?.member(key);
    if (value !== undefined) return { value };
    open ||= each.open;
  }
  if (each instanceof Unknown) return { value: new Unknown(each.origin, key) };
  return open && !(object instanceof List) ? { value: new Unknown(undefined, key) } : undefined;
};

/** `object[key]`, where the key may be anything. */
export const readMember = (machine: Machine, object: Value, key: Value): Value => {
  if (isPrimitive(key)) return machine.member(object, String(key));
  if (key instanceof Choice) {
    return choose(
      machine,
      key.when,
      readMember(machine, object, key.value),
      readMember(machine, object, key.otherwise),
    );
  }
  if (object instanceof Instance) {
    // One of its members is used, and there is no telling where.
    const members = object instanceof List ? object.items.map(({ value }) => value) : object.members.values();
    for (const member of members) if (typeof member !== "function") lose(machine, member);
    machine.steps += object.members.size;
  }
  return new Unknown(object instanceof Unknown ? object.origin : undefined);
};

const writeItem = (machine: Machine, list: List, key: Value, value: Value): void => {
  const length = valuesOf(machine, list)?.length ?? -1;
  if (
    typeof key === "number" &&
    Number.isInteger(key) &&
    key >= 0 &&
    key <= length &&
    length === list.items.length
  ) {
    list.items[key] = { value: written(machine, list.home, value, list.items[key]?.value), when: [] };
  } else {
    list.items = [...list.items.map((item) => item.value), value].map((each) => unknownItem(machine, each));
    if (list.items.length > 64) {
      lose(machine, list);
      list.items = [unknownItem(machine)];
    }
  }
};

/** `object[key] = value`. */
export const writeMember = (machine: Machine, target: Value, key: Value, value: Value): void => {
  const object = present(narrow(machine, target));
  if (object instanceof Choice) {
    machine.under(object.when, () => writeMember(machine, object.value, key, value));
    machine.under([machine.facts.fresh()], () => writeMember(machine, object.otherwise, key, value));
  } else if (object instanceof Unknown) {
    lose(machine, value);
    if (!isPrimitive(key)) return;
    // Anyone may change such a member again, but hardly one that holds an app.
    const [name, kept] = [String(key), value instanceof Instance && value.host];
    object.store(
      name,
      kept ? written(machine, [], value, object.member(name)) : new Unknown(undefined, name),
    );
  } else if (object instanceof Instance && !object.host?.fixed) {
    object.host?.assigned?.(isPrimitive(key) ? String(key) : "");
    if (object.escaped) lose(machine, value);
    if (object instanceof List && (typeof key !== "string" || key === "length"))
      writeItem(machine, object, key, value);
    else if (isPrimitive(key)) {
      const name = String(key);
      const certain = machine.when === object.home;
      const old = certain
        ? undefined
        : (object.members.get(name) ?? findMember(machine, object, name)?.value);
      object.members.set(
        name,
        written(machine, object.home, value, typeof old === "function" ? new Unknown() : old),
      );
    } else {
      lose(machine, value);
      if (object.host) return;
      object.open = true;
      machine.steps += object.members.size;
      for (const [name, old] of object.members) {
        if (typeof old !== "function" && isPrimitive(old))
          object.members.set(name, new Unknown(undefined, name));
      }
    }
  }
};

/** Copies members as `Object.assign` and a spread do. */
export const copyMembers = (machine: Machine, target: Value, given: Value): void => {
  const source = narrow(machine, given);
  if (source instanceof Choice) {
    machine.under(source.when, () => copyMembers(machine, target, source.value));
    machine.under([machine.facts.fresh()], () => copyMembers(machine, target, source.otherwise));
  } else if (source instanceof Instance) {
    if (source.host) source.host.escape();
    if (source.open || source.host) writeMember(machine, target, new Unknown(), undefined);
    machine.steps += source.members.size;
    for (const key of keysOf(source)) writeMember(machine, target, key, machine.member(source, key));
  } else if (!isPrimitive(source)) writeMember(machine, target, source, undefined);
};

/** The names of an object's own members, in JavaScript's order. */
export const keysOf = (object: Instance): string[] =>
  Object.keys(Object.fromEntries(object.members)).filter(
    (key) => key !== "__esModule" && !(key === "prototype" && object instanceof Closure),
  );
