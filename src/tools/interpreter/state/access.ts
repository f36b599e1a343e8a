import { apiMember } from "../../evaluation/libraries.js";
import { primitive, type SourceNode, UNDEFINED, type Value } from "../../evaluation/value.js";
import type { Machine } from "../machine.js";
import { and, type Condition, newCondition, not } from "./condition.js";
import { ABSENT, type Key, Reference } from "./heap.js";
import { isDefinite, itemsOf } from "./list.js";
import { entriesOf, forgetMembers, holderOf, keyFrom, readMember, writeMember } from "./object.js";
import {
  type Alternative,
  alternativesIn,
  derived,
  INHERITED,
  isOptional,
  memberOf,
  symbolic,
  Trait,
  traitsOf,
} from "./symbolic.js";

const INDEX = /^(?:0|[1-9]\d*)$/;

/** Any one of these values, or none: what a look-up by an unknown key gives. */
export const anyOf = (machine: Machine, values: readonly Value[], key: Value, site: SourceNode): Value => {
  const { state } = machine;
  const traits = traitsOf(key) & INHERITED;
  if (values.every(({ kind }) => kind === "primitive")) return symbolic(site, traits | state.traits);
  const alternatives: Alternative[] = [];
  let left: Condition = true;
  for (const item of values) {
    const chosen = newCondition(site, traits);
    const value = isOptional(item)
      ? item.value
      : item.kind === "spread"
        ? symbolic(site, traitsOf(item))
        : item;
    alternatives.push({ when: and(left, chosen), value });
    left = and(left, not(chosen));
  }
  return state.choose([...alternatives, { when: left, value: UNDEFINED }], site);
};

const listMember = (machine: Machine, list: Value, key: string, site: SourceNode): Value => {
  const items = itemsOf(machine, list, site);
  if (key === "length")
    return isDefinite(items) ? primitive(items.length) : symbolic(site, machine.state.traits);
  const index = Number(key);
  if (isDefinite(items.slice(0, index + 1))) return machine.state.narrow(items[index] ?? UNDEFINED);
  return anyOf(machine, items, UNDEFINED, site);
};

/** `owner[key]`. */
export const getMember = (machine: Machine, owner: Value, key: Key, site: SourceNode): Value => {
  const { state } = machine;
  if (owner.kind === "api" && typeof key === "string") return apiMember(owner, key);
  if (alternativesIn(owner)) {
    return state.each(owner, site, (each) => {
      // It throws there, so that way ends.
      if (each.kind === "primitive" && (each.value ?? null) === null) state.path = false;
      return getMember(machine, each, key, site);
    });
  }
  const object = holderOf(owner);
  if (typeof key !== "string") return object ? readMember(machine, object, key, site) : symbolic(site);
  if ((object?.items || owner.kind === "array") && (key === "length" || INDEX.test(key))) {
    return listMember(machine, owner, key, site);
  }
  if (object) {
    const value = readMember(machine, object, key, site, owner);
    if (value !== ABSENT || (object.type === "object" && owner === object)) return value;
    const id = owner.kind === "function" ? owner.node.id : object.definition?.node.id;
    if (key === "name" && id) return primitive(id.name);
    const builtIn = object.type === "class" || owner !== object ? Function : Array;
    return key in builtIn.prototype || /^(?:size|get|set|add|has|then|description)$/.test(key)
      ? symbolic(site, state.traits)
      : value;
  }
  switch (owner.kind) {
    case "unknown":
      state.risks++;
      // Each read of a member that the program writes may differ.
      if (state.changes.isWritten(`?${key}`))
        return symbolic(site, traitsOf(memberOf(owner, key, site)) | state.traits);
      return memberOf(owner, key, site);
    case "namespace":
      return machine.exported(owner.module, key, site);
    case "call":
      return getMember(machine, machine.library.contents(owner), key, site);
    case "object":
      return owner.members.get(key) ?? UNDEFINED;
    case "primitive": {
      state.risks++;
      const { value } = owner;
      if (typeof value === "string" && (key === "length" || INDEX.test(key)))
        return primitive(value[key as "length"]);
      if (value instanceof RegExp && (key === "source" || key === "flags")) return primitive(value[key]);
      return symbolic(site);
    }
    default:
      return symbolic(site);
  }
};

/** `owner[key]`, for a key that is worked out. */
export const getComputed = (machine: Machine, owner: Value, written: Value, site: SourceNode): Value =>
  machine.state.each(written, site, (value) => {
    const key = keyFrom(value);
    if (key !== undefined) return getMember(machine, owner, key, site);
    return machine.state.each(owner, site, (each) => {
      if (each instanceof Reference && each.items)
        return anyOf(machine, itemsOf(machine, each, site), value, site);
      if (each.kind === "namespace" || (each instanceof Reference && !each.prototype)) {
        const { entries, open } = entriesOf(machine, each, site);
        const values = entries.map((entry) => entry.value);
        return anyOf(machine, open ? [...values, symbolic(site, machine.state.traits)] : values, value, site);
      }
      const traits = machine.escape(each, "lost", site) | traitsOf(each);
      return derived(site, "[]", [each, value], traits & (Trait.miss | Trait.parameter));
    });
  });

const setItem = (machine: Machine, list: Reference, key: string, value: Value, site: SourceNode): void => {
  const length = value.kind === "primitive" && typeof value.value === "number" ? value.value : Number.NaN;
  const index = key === "length" ? length : Number(key);
  const items = key === "length" && index === 0 ? [] : [...itemsOf(machine, list, site)];
  if (!list.items || (!(index === 0 && key === "length") && !(isDefinite(items) && index <= items.length))) {
    machine.escape(value, "lost", site);
    forgetMembers(machine, list, site);
    return;
  }
  if (key === "length") items.length = index;
  else items[index] = value;
  if (list.exposure) machine.escape(value, list.exposure, site);
  machine.state.write(list.items, { kind: "array", items }, site);
};

/** `owner[key] = value`, where an `undefined` key is unknown. `ABSENT` deletes. */
export const setMember = (
  machine: Machine,
  owner: Value,
  key: Key | undefined,
  value: Value,
  site: SourceNode,
): void => {
  const { state } = machine;
  state.each(owner, site, (each) => {
    const object = holderOf(each);
    if (object?.items && typeof key === "string" && (key === "length" || INDEX.test(key))) {
      setItem(machine, object, key, value, site);
    } else if (object && key !== undefined) writeMember(machine, object, key, value, site);
    else {
      machine.escape(value, "lost", site);
      if (object) forgetMembers(machine, object, site);
      else if (each.kind === "unknown") {
        const name = typeof key === "string" ? key : "*";
        if (!(traitsOf(each) & (Trait.harmless | Trait.request))) {
          state.changes.addWritten(name);
          if (name === "*" || INDEX.test(name)) state.changes.addWritten("[]");
        }
        if (state.deferredSince > 0) state.changes.addWritten(`?${name}`);
        each.members?.set(name, symbolic(site, traitsOf(memberOf(each, name, site))));
      }
    }
    return UNDEFINED;
  });
};
