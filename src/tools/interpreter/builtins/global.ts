import { concatenated } from "../../evaluation/builtins.js";
import { primitive, type SourceNode, stringOf, UNDEFINED, type Value } from "../../evaluation/value.js";
import type { Machine } from "../machine.js";
import { getComputed, setMember } from "../state/access.js";
import { and, given } from "../state/condition.js";
import { ABSENT, Reference } from "../state/heap.js";
import { isDefinite, itemsOf, newList } from "../state/list.js";
import { isPresent, keyFrom, newObject, ownMember } from "../state/object.js";
import { derived, isOptional, Trait } from "../state/symbolic.js";
import { booleanOf, isTruthy } from "../state/truth.js";
import { callArrayMethod } from "./array.js";
import { iterate, type Listing, newCollection } from "./collection.js";
import { assignMembers, defineProperty, fromEntries, listEntries } from "./object.js";
import { awaited, promiseOf } from "./promise.js";

/** `undefined` leaves the call unknown. Missing arguments are given as `undefined`. */
type Global = (
  machine: Machine,
  args: readonly [Value, Value, Value],
  site: SourceNode,
  all: readonly Value[],
) => Value | undefined;

const listing =
  (kind: Listing): Global =>
  (machine, [owner], site) =>
    newList(machine, listEntries(machine, owner, kind, site), site);

const looking =
  (traits = 0): Global =>
  ({ state }, _args, site, all) =>
    derived(site, "()", [derived(site, "", []), ...all], traits | state.traits);

const collection =
  (type: "map" | "set"): Global =>
  (machine, [from], site) =>
    newCollection(machine, type, from, site);

const allOf: Global = (machine, [promises], site) => {
  const { state } = machine;
  const entry = state.path;
  const settle = (item: Value): Value => {
    if (isOptional(item)) {
      let value = item.value;
      state.branch(
        item.when,
        site,
        () => (value = settle(item.value)),
        () => UNDEFINED,
      );
      return { ...item, value } as Value;
    }
    return item.kind === "spread" ? item : awaited(machine, item, site, false);
  };
  const value = newList(machine, iterate(machine, promises, site).map(settle), site);
  const when = given(state.path, entry);
  state.path = entry;
  return promiseOf(machine, { when, value }, site);
};

const regExp: Global = (_machine, [source, flags]) => {
  try {
    const known = source.kind === "primitive" && flags.kind === "primitive";
    return known
      ? primitive(new RegExp(source.value as string, flags.value as string | undefined))
      : undefined;
  } catch {
    return undefined;
  }
};

const hasOwn: Global = (machine, [owner, name], site) => {
  const key = keyFrom(name);
  if (!(owner instanceof Reference) || owner.type !== "object" || key === undefined)
    return derived(site, "hasOwn", [owner, name], machine.state.traits);
  return booleanOf(machine, isPresent(machine, owner, ownMember(machine, owner, key, site), site), site);
};

/** The functions of the platform that the interpreter carries out itself, by their dotted names. */
const GLOBALS: Readonly<Record<string, Global>> = {
  "Object.keys": listing("keys"),
  "Object.values": listing("values"),
  "Object.entries": listing("entries"),
  "Object.assign": (machine, [target], site, all) => assignMembers(machine, target, all.slice(1), site),
  "Object.fromEntries": (machine, [entries], site) => fromEntries(machine, entries, site),
  "Object.defineProperty": defineProperty,
  "Reflect.defineProperty": defineProperty,
  "Object.hasOwn": hasOwn,
  "Object.prototype.hasOwnProperty.call": hasOwn,
  "Object.create": (machine, [above], site) =>
    newObject(machine, site, above.kind === "primitive" ? undefined : above),
  "Object.seal": (_machine, [value]) => value,
  "Object.freeze": ({ state }, [value]) => {
    if (value instanceof Reference && and(state.path, value.birth.path) === value.birth.path)
      value.fixed = "frozen";
    return value;
  },
  "Reflect.get": (machine, [owner, key], site) => getComputed(machine, owner, key, site),
  "Reflect.set": (machine, [owner, key, value], site) => {
    setMember(machine, owner, keyFrom(key), value, site);
    return primitive(true);
  },
  "Reflect.deleteProperty": (machine, [owner, key], site) => {
    setMember(machine, owner, keyFrom(key), ABSENT, site);
    return primitive(true);
  },
  "Reflect.apply": (machine, [callee, self, args], site) =>
    machine.call(callee, itemsOf(machine, args, site), site, self),
  "Reflect.construct": (machine, [callee, args], site) =>
    machine.construct(callee, itemsOf(machine, args, site), site),
  "Array.of": (machine, _args, site, all) => newList(machine, all, site),
  "Array.from": (machine, [from, map], site) => {
    const length =
      from instanceof Reference && from.type === "object" ? machine.get(from, "length", site) : UNDEFINED;
    const count =
      length.kind === "primitive" && typeof length.value === "number" && length.value <= 20_000
        ? length.value
        : -1;
    const list = newList(
      machine,
      count < 0 ? iterate(machine, from, site) : Array.from({ length: count }, () => UNDEFINED),
      site,
    );
    return map === UNDEFINED ? list : callArrayMethod(machine, list, "map", [map], site);
  },
  "Array.isArray": (machine, [value], site) =>
    machine.state.each(value, site, (each) =>
      each.kind === "unknown"
        ? derived(site, "isArray", [each])
        : primitive(each.kind === "array" || Boolean((each as Reference).items)),
    ),
  "Promise.resolve": (machine, [value], site) =>
    (value as Reference).settled ? value : promiseOf(machine, { when: true, value }, site),
  "Promise.all": allOf,
  "Promise.race": (machine, [promises], site) => {
    const items = iterate(machine, promises, site);
    const first =
      isDefinite(items) &&
      items.length > 0 &&
      items.reduce((a, b) =>
        machine.state.branch(
          machine.state.unknownCondition(site),
          site,
          () => a,
          () => b,
        ),
      );
    return first || undefined;
  },
  Map: collection("map"),
  WeakMap: collection("map"),
  Set: collection("set"),
  WeakSet: collection("set"),
  RegExp: regExp,
  Symbol: ({ state }, _args, site) => new Reference("symbol", site, state.birth()),
  "Symbol.for": (machine, [name], site) =>
    stringOf(name) === undefined ? undefined : machine.global(`Symbol.for.${stringOf(name)}`, site),
  String: (_machine, [value], site) => concatenated([value]) ?? derived(site, "String", [value], Trait.text),
  Number: (_machine, [value], site) =>
    value.kind === "primitive" ? primitive(Number(value.value)) : derived(site, "Number", [value]),
  Boolean: (machine, [value], site) => booleanOf(machine, isTruthy(machine, value, site), site),
  "JSON.stringify": looking(Trait.text),
  structuredClone: looking(),
  Error: looking(),
  TypeError: looking(),
  "console.table": looking(),
  "console.dir": looking(),
  require: (machine, [specifier], site) => machine.load(specifier, site, true),
  "node:module.createRequire": (machine, _args, site) => machine.global("require", site),
  "process.exit": ({ state }) => {
    state.path = false;
    return UNDEFINED;
  },
  "node:async_hooks.AsyncLocalStorage().run": (machine, [store, callback], site, all) => {
    machine.escape(store, "lost", site);
    return machine.call(callback, all.slice(2), site);
  },
};

/** These change what they are given in ways that are not followed. */
const CHANGING =
  /^(?:Proxy|Object\.(?:defineProperties|setPrototypeOf)|Reflect\.setPrototypeOf|Array\.prototype\..*)$/;

export const isGlobalFunction = (label: string | undefined): boolean =>
  label !== undefined && (Object.hasOwn(GLOBALS, label) || CHANGING.test(label));

/** The result of one of the platform's functions, where it is known. */
export const callGlobal = (
  machine: Machine,
  label: string,
  args: readonly Value[],
  site: SourceNode,
): Value | undefined => {
  const variadic = label === "Object.assign" || label === "Array.of";
  if (
    CHANGING.test(label) ||
    (!isDefinite(args.slice(0, variadic ? Number(label === "Object.assign") : 3)) &&
      label.startsWith("Object."))
  ) {
    machine.escape({ kind: "array", items: args }, "given", site);
    return undefined;
  }
  if (!Object.hasOwn(GLOBALS, label)) return undefined;
  const [first = UNDEFINED, second = UNDEFINED, third = UNDEFINED] = args;
  return first.kind === "spread" && !variadic
    ? undefined
    : GLOBALS[label]?.(machine, [first, second, third], site, args);
};
