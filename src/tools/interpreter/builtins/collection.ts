import { primitive, type SourceNode, UNDEFINED, type Value } from "../../evaluation/value.js";
import type { Machine } from "../machine.js";
import { anyOf } from "../state/access.js";
import { ABSENT, type Key, Reference } from "../state/heap.js";
import { forEachItem, isDefinite, itemsOf, newList, optional, unknownItems } from "../state/list.js";
import { defineMember, entriesOf, forgetMembers, isPresent, newObject, ownMember } from "../state/object.js";
import { alternativesIn, INHERITED, labelOf, symbolic, Trait, traitsOf } from "../state/symbolic.js";
import { booleanOf } from "../state/truth.js";

export type Listing = "keys" | "values" | "entries";

/** The key under which a map keeps an entry. What a package exports is taken to differ from every other key. */
const entryKey = (key: Value): Key | undefined => {
  if (key.kind === "primitive") return JSON.stringify([typeof key.value, String(key.value)]);
  if (key.kind !== "unknown") return key;
  return labelOf(key) && !(traitsOf(key) & (INHERITED | Trait.text)) ? key : undefined;
};

const keyOfEntry = (key: Key, site: SourceNode): Value => {
  if (typeof key !== "string") return key;
  const [type, text] = JSON.parse(key) as [string, string];
  return type === "string" ? primitive(text) : type === "number" ? primitive(Number(text)) : symbolic(site);
};

const listed = (machine: Machine, store: Reference, listing: Listing, site: SourceNode): Value[] => {
  const { entries, open } = entriesOf(machine, store, site);
  const items = entries.flatMap(({ key, value, when }) => {
    const pair = [keyOfEntry(key, site), value] as const;
    const item = listing === "entries" ? newList(machine, pair, site) : pair[Number(listing === "values")];
    return optional(when, item as Value, site);
  });
  return open ? [...items, unknownItems(site)] : items;
};

/** What `for … of` and a spread go through. */
export const iterate = (machine: Machine, value: Value, site: SourceNode): readonly Value[] => {
  if (value instanceof Reference && value.entries) {
    return listed(machine, value.entries, value.type === "map" ? "entries" : "values", site);
  }
  const alternatives = alternativesIn(machine.state.narrow(value));
  return (
    alternatives?.flatMap((each) =>
      iterate(machine, each.value, site).flatMap((item) => optional(each.when, item, site)),
    ) ?? itemsOf(machine, machine.state.narrow(value), site)
  );
};

const put = (machine: Machine, store: Reference, written: Value, value: Value, site: SourceNode): void =>
  void machine.state.each(written, site, (each) => {
    const key = entryKey(each);
    if (key === undefined) {
      machine.escape(value, "lost", site);
      forgetMembers(machine, store, site);
    } else defineMember(machine, store, key, value, site);
    return UNDEFINED;
  });

/** `new Map(items)` or `new Set(items)`. */
export const newCollection = (
  machine: Machine,
  type: "map" | "set",
  from: Value,
  site: SourceNode,
): Reference => {
  const collection = new Reference(type, site, machine.state.birth());
  const store = newObject(machine, site);
  store.holdsEntries = true;
  collection.entries = store;
  forEachItem(machine, iterate(machine, from, site), site, (item) => {
    const [key, value] =
      type === "set" ? [item, item] : [machine.get(item, "0", site), machine.get(item, "1", site)];
    put(machine, store, key as Value, value as Value, site);
  });
  return collection;
};

/** A method of a map or a set. */
export const callCollectionMethod = (
  machine: Machine,
  collection: Reference,
  name: string,
  [first = UNDEFINED, second = UNDEFINED]: readonly Value[],
  site: SourceNode,
): Value | undefined => {
  const { state } = machine;
  const store = collection.entries as Reference;
  switch (name) {
    case "get":
    case "has":
      return state.each(first, site, (each) => {
        const key = entryKey(each);
        if (key === undefined && name === "has")
          return symbolic(site, state.traits | (traitsOf(each) & INHERITED));
        if (key === undefined) return anyOf(machine, listed(machine, store, "values", site), each, site);
        const value = ownMember(machine, store, key, site);
        return name === "get" ? value : booleanOf(machine, isPresent(machine, store, value, site), site);
      });
    case "set":
    case "add":
      put(machine, store, first, name === "set" ? second : first, site);
      return collection;
    case "delete":
      put(machine, store, first, ABSENT, site);
      return symbolic(site, state.traits);
    case "clear":
      if (!isDefinite(listed(machine, store, "keys", site))) forgetMembers(machine, store, site);
      else
        for (const key of [...(store.members?.keys() ?? [])]) defineMember(machine, store, key, ABSENT, site);
      if (state.deferredSince > store.birth.time) forgetMembers(machine, store, site);
      return UNDEFINED;
    case "keys":
    case "values":
    case "entries":
      return newList(machine, listed(machine, store, name, site), site);
    case "forEach":
      forEachItem(machine, listed(machine, store, "entries", site), site, (entry) =>
        machine.call(first, [machine.get(entry, "1", site), machine.get(entry, "0", site), collection], site),
      );
      return UNDEFINED;
    default:
      return undefined;
  }
};
