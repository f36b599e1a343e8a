import { type SourceNode, stringOf, UNDEFINED, type Value } from "../../evaluation/value.js";
import type { Machine } from "../machine.js";
import { setMember } from "../state/access.js";
import { ABSENT, Reference } from "../state/heap.js";
import { forEachItem, newList, optional, unknownItems } from "../state/list.js";
import {
  copyMembers,
  entriesOf,
  forgetMembers,
  holderOf,
  keyFrom,
  keyValue,
  newObject,
} from "../state/object.js";
import { alternativesOf, INHERITED, Trait, traitsOf } from "../state/symbolic.js";
import { iterate, type Listing } from "./collection.js";

/** What `Object.keys`, `Object.values` or `Object.entries` gives. */
export const listEntries = (machine: Machine, value: Value, listing: Listing, site: SourceNode): Value[] =>
  alternativesOf(value).flatMap(({ when: chosen, value: owner }) => {
    const { entries, open } = entriesOf(machine, owner, site);
    const items = entries.flatMap(({ key, value: member, when }) => {
      if (typeof key !== "string") return [];
      const pair = [keyValue(key), member] as const;
      const item = listing === "entries" ? newList(machine, pair, site) : pair[Number(listing === "values")];
      return optional(when, item as Value, site).flatMap((each) => optional(chosen, each, site));
    });
    return open ? [...items, unknownItems(site, traitsOf(owner) & (INHERITED | Trait.miss))] : items;
  });

/** `Object.assign`. */
export const assignMembers = (
  machine: Machine,
  target: Value,
  sources: readonly Value[],
  site: SourceNode,
): Value =>
  machine.state.each(target, site, (each) => {
    const object = holderOf(each);
    forEachItem(machine, sources, site, (source) => {
      if (object) return copyMembers(machine, object, source, site);
      const { entries, open } = entriesOf(machine, source, site);
      for (const { key, value } of entries) setMember(machine, each, key, value, site);
      if (open) setMember(machine, each, undefined, source, site);
    });
    return each;
  });

/** `Object.fromEntries`. */
export const fromEntries = (machine: Machine, entries: Value, site: SourceNode): Value => {
  const object = newObject(machine, site);
  forEachItem(machine, iterate(machine, entries, site), site, (entry) =>
    setMember(machine, object, keyFrom(machine.get(entry, "0", site)), machine.get(entry, "1", site), site),
  );
  return object;
};

/** `Object.defineProperty`, which compiled modules export with. */
export const defineProperty = (
  machine: Machine,
  [target = UNDEFINED, name = UNDEFINED, options = UNDEFINED]: readonly Value[],
  site: SourceNode,
): Value => {
  const [object, key] = [holderOf(target), keyFrom(name)];
  const [getter, setter] = ["get", "set"].map((kind) => machine.get(options, kind, site)) as [Value, Value];
  const isPlain = options instanceof Reference && getter === ABSENT && setter === ABSENT;
  const isEarly =
    object &&
    key !== undefined &&
    object.birth.time >= machine.state.deferredSince &&
    !object.members?.get(key)?.read;
  if (isPlain) setMember(machine, target, key, machine.get(options, "value", site), site);
  else if (isEarly && getter.kind === "function" && machine.state.path === object.birth.path) {
    Object.assign(object.member(key), { getter }, setter !== ABSENT && { setter });
  } else if (stringOf(name) !== "__esModule") {
    machine.escape(options, "lost", site);
    if (object) forgetMembers(machine, object, site);
  }
  return target;
};
