import { concatenated } from "../../evaluation/builtins.js";
import { primitive, type SourceNode, UNDEFINED, type Value } from "../../evaluation/value.js";
import type { Machine } from "../machine.js";
import { and, type Condition, given, not, or } from "../state/condition.js";
import { Reference } from "../state/heap.js";
import { addItems, forEachItem, isDefinite, itemsOf, lostItems, newList, optional } from "../state/list.js";
import { forgetMembers } from "../state/object.js";
import { type Alternative, alternativesIn, derived, isOptional, symbolic } from "../state/symbolic.js";
import { booleanOf, isEqual, isTruthy } from "../state/truth.js";

export const MUTATORS: RegExp = /^(?:push|pop|shift|unshift|splice|sort|reverse|fill|copyWithin)$/;
/** The methods that call back at once, for each item. */
export const ITERATORS: RegExp =
  /^(?:forEach|map|flatMap|filter|find(?:Last)?(?:Index)?|some|every|reduce(?:Right)?|sort|toSorted)$/;

/** The items that a value adds to `concat` or `flat`. */
const spliced = (machine: Machine, value: Value, site: SourceNode): readonly Value[] => {
  const alternatives = isOptional(value) ? [value] : alternativesIn(value);
  if (alternatives) {
    return alternatives.flatMap((each) =>
      spliced(machine, each.value, site).flatMap((item) => optional(each.when, item, site)),
    );
  }
  const isList =
    value.kind === "array" || value.kind === "unknown" || (value instanceof Reference && value.items);
  return isList ? itemsOf(machine, value, site) : [value];
};

/** Gives the items that `make` makes of each item, under its condition. */
const collect = (
  machine: Machine,
  items: readonly Value[],
  site: SourceNode,
  make: (item: Value, index: Value) => readonly Value[],
): Value[] => {
  const made: Value[] = [];
  forEachItem(machine, items, site, (item, index, written) => {
    const results = make(item, index);
    if (isOptional(written)) made.push(...results.flatMap((result) => optional(written.when, result, site)));
    else if (written.kind === "spread") made.push(lostItems(machine, results, written));
    else for (const result of results) made.push(result);
  });
  return made;
};

/** The first item that passes a test, under the conditions where there is one. */
const search = (
  machine: Machine,
  items: readonly Value[],
  site: SourceNode,
  test: (item: Value, index: Value) => Condition,
) => {
  const { state } = machine;
  const entry = state.path;
  const found: (Alternative & { index: Value })[] = [];
  forEachItem(machine, items, site, (value, index) => {
    const passes = test(value, index);
    const when = and(state.path, passes);
    if (when !== false) found.push({ when, value, index });
    state.path = and(state.path, not(passes));
  });
  const any = found.reduce<Condition>((sum, { when }) => or(sum, when), false);
  const none = and(state.path, not(any));
  state.path = or(any, none);
  const pick = (values: Alternative[], value: Value): Value =>
    state.choose([...values, { when: none, value }], site);
  return { found, any: given(any, entry), pick };
};

const numberOf = (value: Value | undefined): number | undefined =>
  value?.kind === "primitive" && typeof value.value === "number" ? value.value : undefined;

const sorted = (
  machine: Machine,
  items: readonly Value[],
  compare: Value,
  site: SourceNode,
): Value[] | undefined => {
  let known = isDefinite(items);
  const order = (a: Value, b: Value): number => {
    if (compare.kind === "primitive" && a.kind === "primitive" && b.kind === "primitive") {
      return Number(String(a.value) > String(b.value)) - Number(String(a.value) < String(b.value));
    }
    const result =
      known && compare.kind !== "primitive" ? numberOf(machine.call(compare, [a, b], site)) : undefined;
    known &&= result !== undefined;
    return result ?? 0;
  };
  const result = known ? items.toSorted(order) : [];
  return known ? result : undefined;
};

/** The methods that need the index of each item. `items` is a copy, which they may change. */
const byIndex = (
  machine: Machine,
  items: Value[],
  name: string,
  args: readonly Value[],
  site: SourceNode,
): Value | undefined => {
  const [start, end] = args.map(numberOf);
  if (args.slice(0, 2).some((arg) => numberOf(arg) === undefined)) return undefined;
  if (name === "pop" || name === "shift") return items[name]() ?? UNDEFINED;
  if (name === "at") return items.at(start ?? 0) ?? UNDEFINED;
  if (name === "slice") return newList(machine, items.slice(start, end), site);
  if (name !== "splice") return undefined;
  return newList(machine, items.splice(start ?? items.length, end ?? items.length, ...args.slice(2)), site);
};

/** A method of an array. */
export const callArrayMethod = (
  machine: Machine,
  list: Value,
  name: string,
  args: readonly Value[],
  site: SourceNode,
): Value => {
  const { state } = machine;
  const [first = UNDEFINED, second] = args;
  const held = list instanceof Reference ? list : newList(machine, itemsOf(machine, list, site), site);
  if (name === "push" || name === "unshift") {
    addItems(machine, held, args, name === "unshift", site);
    return symbolic(site, state.traits);
  }
  if (name === "splice" && numberOf(first) === 0 && numberOf(second) === 0) {
    addItems(machine, held, args.slice(2), true, site);
    return newList(machine, [], site);
  }
  const items = itemsOf(machine, list, site);
  const listOf = (made: readonly Value[]): Value => newList(machine, made, site);
  const visit = (item: Value, index: Value): Value => machine.call(first, [item, index, list], site, second);
  const passes = (item: Value, index: Value): Condition => isTruthy(machine, visit(item, index), site);
  const equals = (item: Value): Condition => isEqual(machine, item, first, site);
  const replace = (made: readonly Value[]): Value => {
    if (held.exposure) machine.escape({ kind: "array", items: args }, held.exposure, site);
    if (held.items) state.write(held.items, { kind: "array", items: made }, site);
    return list;
  };
  switch (name) {
    case "forEach":
      forEachItem(machine, items, site, visit);
      return UNDEFINED;
    case "map":
      return listOf(collect(machine, items, site, (item, index) => [visit(item, index)]));
    case "flatMap":
      return listOf(
        collect(machine, items, site, (item, index) => spliced(machine, visit(item, index), site)),
      );
    case "filter":
      return listOf(
        collect(machine, items, site, (item, index) =>
          optional(given(passes(item, index), state.path), item, site),
        ),
      );
    case "flat":
      return listOf(items.flatMap((item) => spliced(machine, item, site)));
    case "concat":
      return listOf([...items, ...args.flatMap((item) => spliced(machine, item, site))]);
    case "values":
      return listOf(items);
    case "entries":
      return listOf(collect(machine, items, site, (item, index) => [listOf([index, item])]));
    case "toReversed":
      return listOf(items.toReversed());
    case "reverse":
      return replace(items.toReversed());
    case "some":
    case "includes":
      return booleanOf(machine, search(machine, items, site, name === "some" ? passes : equals).any, site);
    case "every":
      return booleanOf(
        machine,
        not(search(machine, items, site, (item, index) => not(passes(item, index))).any),
        site,
      );
    case "find":
    case "findLast": {
      const { found, pick } = search(machine, name === "find" ? items : items.toReversed(), site, passes);
      return pick(found, UNDEFINED);
    }
    case "findIndex":
    case "indexOf": {
      const { found, pick } = search(machine, items, site, name === "indexOf" ? equals : passes);
      return pick(
        found.map(({ when, index }) => ({ when, value: index })),
        primitive(-1),
      );
    }
    case "reduce":
    case "reduceRight": {
      const ordered = name === "reduce" ? items : items.toReversed();
      const start = second ?? ordered[0];
      if (!start || start.kind === "spread") break;
      const sum = { value: start, birth: state.birth(), place: site.node, name: "sum" };
      forEachItem(machine, second ? ordered : ordered.slice(1), site, (item, index) => {
        const at = second && name === "reduce" ? index : symbolic(site);
        state.write(sum, machine.call(first, [state.read(sum, site), item, at, list], site), site);
      });
      return state.read(sum, site);
    }
    case "sort":
    case "toSorted": {
      const made = sorted(machine, items, first, site);
      if (made) return name === "sort" ? replace(made) : listOf(made);
      break;
    }
    case "join": {
      const plain = items.every((item) => item.kind === "primitive" && (item.value ?? null) !== null);
      const text = plain && first.kind === "primitive" && concatenated(items, String(first.value ?? ","));
      return text || derived(site, "join", [...items, first]);
    }
  }
  if (name === "slice" && args.length === 0) return listOf(items);
  const copy = [...items];
  const result = isDefinite(items) ? byIndex(machine, copy, name, args, site) : undefined;
  if (result && MUTATORS.test(name)) replace(copy);
  if (result) return result;
  const traits = machine.escape({ kind: "array", items: [...items, ...args] }, "lost", site);
  if (MUTATORS.test(name)) forgetMembers(machine, held, site);
  return symbolic(site, traits | state.traits);
};
