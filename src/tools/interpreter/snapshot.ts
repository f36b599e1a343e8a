import type { SourceNode, Value } from "../evaluation/value.js";
import type { Machine } from "./machine.js";
import { Reference } from "./state/heap.js";
import { isDefinite, itemsOf } from "./state/list.js";
import { entriesOf } from "./state/object.js";

const DEEPEST = 8;

const originals = new WeakMap<Value, Reference>();

/** The object that a snapshot was taken of. */
export const originalOf = (value: Value): Value => originals.get(value) ?? value;

/** A value as it is now, with plain objects and arrays written out for readers that know no heap. */
export const snapshot = (machine: Machine, given: Value, site: SourceNode, depth = 0): Value => {
  const value = machine.state.narrow(given);
  return value instanceof Reference && depth < DEEPEST ? copyOf(machine, value, site, depth) : value;
};

const copyOf = (machine: Machine, value: Reference, site: SourceNode, depth: number): Value => {
  const inner = (item: Value): Value => snapshot(machine, item, site, depth + 1);
  if (value.items) {
    const items = itemsOf(machine, value, site);
    return isDefinite(items) ? { kind: "array", items: items.map(inner) } : value;
  }
  if (value.type !== "object" || value.prototype) return value;
  const { entries, open } = entriesOf(machine, value, site);
  if (open || entries.some(({ when, key }) => when !== true || typeof key !== "string")) return value;
  const copy: Value = {
    kind: "object",
    members: new Map(entries.map(({ key, value: member }) => [key as string, inner(member)])),
    keys: new Map(entries.map(({ key }) => [key as string, value.member(key).key ?? value])),
  };
  originals.set(copy, value);
  return copy;
};
