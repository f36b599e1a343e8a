import { decide, itemsOf, unknownItem, valuesOf } from "../choices.js";
import { callUnknown, lose } from "../escape.js";
import { without } from "../facts.js";
import { patience } from "../loops.js";
import type { Machine } from "../machine.js";
import { concatenate } from "../operators.js";
import { type Item, isPrimitive, List, Native, Spread, Unknown, type Value } from "../values.js";

type Method = (machine: Machine, list: List, args: readonly Value[]) => Value;

const LONGEST = 20_000;

const listOf = (machine: Machine, items: Item[]): Value => {
  const list = new List(items, machine.when);
  return items.length > LONGEST ? callUnknown(machine, [list]) : list;
};

/** Calls a function on each item, under the item's conditions. */
const visit = (
  machine: Machine,
  list: List,
  [callback, self]: readonly Value[],
): (Item & { result: Value })[] => {
  const goesOn = patience(machine, "overItems");
  const { site } = machine;
  let counted = true;
  return itemsOf(machine, list).map((item, at) => {
    if (!goesOn()) return { ...item, result: callUnknown(machine, [item.value, callback]) };
    const args = [item.value, counted ? at : new Unknown(), list];
    counted &&= item.when.length === 0;
    machine.site = site;
    return { ...item, result: machine.under(item.when, () => machine.call(callback, self, args)) };
  });
};

const flattened = (machine: Machine, items: readonly Item[], depth: number): Item[] =>
  items.flatMap(({ value, when }) => {
    if (value instanceof Unknown && depth > 0) return [unknownItem(machine, value)];
    if (!(value instanceof List) || depth < 1) return [{ value, when }];
    const inner = flattened(machine, itemsOf(machine, value), Math.min(depth, 8) - 1);
    return inner.map((item) => ({ value: item.value, when: [...when, ...item.when] }));
  });

const added = (machine: Machine, list: List, args: readonly Value[]): Item[] => {
  const when = without(machine.local, list.home);
  if (list.escaped) for (const arg of args) lose(machine, arg);
  const items = args.flatMap((value) => (value instanceof Spread ? value.items : { value, when: [] }));
  return list.items.length > LONGEST
    ? []
    : items.map((item) => ({ value: item.value, when: [...when, ...item.when] }));
};

/** Any of the items, in any order. Each has a condition of its own, so that none counts as before another. */
const shuffled = (machine: Machine, list: List): Item[] =>
  list.items.map(({ value }) => unknownItem(machine, value));

const mapped: Method = (machine, list, args) =>
  listOf(
    machine,
    visit(machine, list, args).map(({ result, when }) => ({ value: result, when })),
  );

const METHODS: Readonly<Record<string, Method>> = {
  forEach: (machine, list, args) => void visit(machine, list, args),
  map: mapped,
  flatMap: (machine, list, args) =>
    listOf(machine, flattened(machine, itemsOf(machine, mapped(machine, list, args)), 1)),
  flat: (machine, list, [depth = 1]) =>
    listOf(machine, flattened(machine, itemsOf(machine, list), Number(isPrimitive(depth) && depth))),
  filter: (machine, list, args) =>
    listOf(
      machine,
      visit(machine, list, args).flatMap(({ value, when, result }) => {
        const truth = decide(machine, result);
        return truth === false ? [] : { value, when: truth === true ? when : [...when, truth] };
      }),
    ),
  concat: (machine, list, args) =>
    listOf(machine, [...itemsOf(machine, list), ...flattened(machine, machine.list(args).items, 1)]),
  push(machine, list, args) {
    for (const item of added(machine, list, args)) list.items.push(item);
    return new Unknown();
  },
  unshift(machine, list, args) {
    list.items = [...added(machine, list, args), ...list.items];
    return new Unknown();
  },
  slice(machine, list, args) {
    const values = args.every((arg) => typeof arg === "number") ? valuesOf(machine, list) : undefined;
    if (args.length === 0) return listOf(machine, itemsOf(machine, list));
    return values
      ? machine.list(values.slice(...(args as number[])))
      : listOf(machine, shuffled(machine, list));
  },
  sort: (machine, list) => Object.assign(list, { items: shuffled(machine, list) }),
  toSorted: (machine, list) => listOf(machine, shuffled(machine, list)),
  reverse(machine, list) {
    const certain = without(machine.local, list.home).length === 0;
    return Object.assign(list, { items: certain ? list.items.toReversed() : shuffled(machine, list) });
  },
  join(machine, list, [separator = ","]) {
    const values = valuesOf(machine, list);
    return values
      ? concatenate(values.flatMap((value, at) => [at > 0 ? separator : "", value ?? ""]))
      : new Unknown();
  },
  includes(machine, list, [wanted]) {
    const values = valuesOf(machine, list);
    return values?.every(isPrimitive) && isPrimitive(wanted) ? values.includes(wanted) : new Unknown();
  },
  indexOf: () => new Unknown(),
  entries(machine, list) {
    const pairs = valuesOf(machine, list)?.map((value, at) => machine.list([at, value]));
    return pairs ? machine.list(pairs) : callUnknown(machine, [list]);
  },
  reduce(machine, list, args) {
    const values = args.length > 1 ? valuesOf(machine, list) : undefined;
    if (!values || values.length > 500) return callUnknown(machine, [list, ...args]);
    return values.reduce((sum, value, at) => machine.call(args[0], undefined, [sum, value, at]), args[1]);
  },
};

const ONLY_READS = /^(?:some|every|find\w*|at|lastIndexOf|keys|values|toString)$/;

/** A member of an array. */
export const listMember = (machine: Machine, list: List, key: string): Value => {
  if (key === "length") return valuesOf(machine, list)?.length ?? new Unknown();
  if (/^\d+$/.test(key)) {
    const first = list.items.slice(0, Number(key) + 1);
    const values = valuesOf(machine, new List(first, list.home));
    if (!values) for (const { value } of list.items) lose(machine, value);
    return values ? values[Number(key)] : new Unknown();
  }
  if (!(key in Array.prototype)) return undefined;
  const method = Object.hasOwn(METHODS, key) ? METHODS[key] : undefined;
  return new Native(
    (args, given) => {
      // As in `[].slice.call(arguments)`.
      const self = given instanceof List ? given : undefined;
      if (method && self) return method(machine, self, args);
      const touched = self && ONLY_READS.test(key) ? self.items.map(({ value }) => value) : [given];
      for (const value of touched) lose(machine, value);
      if (self && !ONLY_READS.test(key))
        self.items = [...shuffled(machine, self).slice(0, 64), unknownItem(machine)];
      return callUnknown(machine, args);
    },
    key === "push" || key === "unshift",
  );
};
