import { LARGEST } from "../../evaluation/builtins.js";
import { primitive, type SourceNode, UNDEFINED, type Value } from "../../evaluation/value.js";
import type { Machine } from "../machine.js";
import { and, type Condition, given, not } from "./condition.js";
import { Reference } from "./heap.js";
import type { Cell } from "./state.js";
import {
  alternativesIn,
  INHERITED,
  isOptional,
  type OptionalItem,
  symbolic,
  Trait,
  traitsOf,
} from "./symbolic.js";

/** Stands in a list for any number of unknown items. */
export const unknownItems = ({ module, node }: SourceNode, traits = 0): Value =>
  ({ kind: "spread", module, node, traits }) as Value;

export const newList = ({ state }: Machine, items: readonly Value[], site: SourceNode): Reference => {
  const list = new Reference("array", site, state.birth());
  list.items = list.cell("items", { kind: "array", items });
  return list;
};

/** An item that is there only where a condition holds. */
export const optional = (when: Condition, item: Value, { module, node }: SourceNode): Value[] => {
  if (typeof when === "boolean") return when ? [item] : [];
  if (isOptional(item)) return optional(and(when, item.when), item.value, item);
  return [
    item.kind === "spread" ? item : ({ kind: "spread", module, node, when, value: item } as OptionalItem),
  ];
};

/** Whether each item is one value, so that its index is known. */
export const isDefinite = (items: readonly Value[]): boolean => items.every(({ kind }) => kind !== "spread");

/** The items of a list as the path leaves them. Anything else gives unknown ones. */
export const itemsOf = (machine: Machine, value: Value, site: SourceNode): readonly Value[] => {
  const { state } = machine;
  if (value instanceof Reference && value.items) {
    const changed = value.exposure && !value.fixed && state.changes.isWritten("[]");
    return changed ? [unknownItems(site)] : itemsOf(machine, state.read(value.items, site), site);
  }
  if (value.kind === "array") {
    if (isDefinite(value.items)) return value.items;
    return value.items.flatMap((item) => {
      if (!isOptional(item)) return item;
      if (and(state.path, item.when) === false) return [];
      return and(state.path, not(item.when)) === false ? item.value : item;
    });
  }
  const alternatives = alternativesIn(state.narrow(value));
  if (alternatives) {
    return alternatives.flatMap(({ when, value: list }) =>
      itemsOf(machine, list, site).flatMap((item) => optional(when, item, site)),
    );
  }
  // To go through it would throw.
  if (value.kind === "primitive" && typeof value.value !== "string") return [];
  if (value.kind === "primitive") return [...(value.value as string)].map(primitive);
  const traits = machine.escape(value, "lost", site) | traitsOf(value);
  return [unknownItems(site, traits & (INHERITED | Trait.miss | Trait.parameter))];
};

/** One of the items that a spread of unknown ones stands for. */
export const someItem = (spread: Value, { state }: Machine): Value =>
  symbolic(spread as SourceNode, traitsOf(spread) | state.traits);

/** Runs `visit` for each item, with its index if that is known. */
export const forEachItem = (
  machine: Machine,
  items: readonly Value[],
  site: SourceNode,
  visit: (item: Value, index: Value, written: Value) => void,
): void => {
  const { state } = machine;
  let counted = true;
  for (const [at, item] of items.entries()) {
    if (state.path === false) return;
    const run = (value: Value): Value => {
      visit(value, counted ? primitive(at) : symbolic(site, state.traits), item);
      return UNDEFINED;
    };
    if (isOptional(item))
      state.branch(
        item.when,
        site,
        () => run(item.value),
        () => UNDEFINED,
      );
    else if (item.kind !== "spread") run(state.narrow(item));
    else {
      counted = false;
      state.repeat(site, () => run(someItem(item, machine)));
    }
    counted &&= item.kind !== "spread";
  }
};

/** An unknown list, which may hold these items. */
export const lostItems = (machine: Machine, items: readonly Value[], site: SourceNode): Value =>
  unknownItems(site, machine.escape({ kind: "array", items }, "lost", site));

/** Adds items at one end of a list, under the condition of the path. */
export const addItems = (
  machine: Machine,
  list: Reference,
  added: readonly Value[],
  atStart: boolean,
  site: SourceNode,
): void => {
  const { state } = machine;
  const cell = list.items as Cell;
  if (list.exposure) for (const item of added) machine.escape(item, list.exposure, site);
  const old = cell.value.kind === "array" ? cell.value.items : itemsOf(machine, cell.value, site);
  const when = given(state.path, list.birth.path);
  let items = added.flatMap((item) => optional(when, item, site));
  if (list.birth.time < state.repeatedSince || old.length > LARGEST) {
    const lost = lostItems(machine, added, site);
    const end = old.at(atStart ? 0 : -1);
    items = end?.kind === "spread" && !isOptional(end) && traitsOf(end) === traitsOf(lost) ? [] : [lost];
    state.widened += items.length;
  }
  state.write(cell, { kind: "array", items: atStart ? [...items, ...old] : [...old, ...items] }, site, true);
};
