import { LARGEST } from "../../evaluation/builtins.js";
import { apiMember } from "../../evaluation/libraries.js";
import { type Primitive, primitive, type SourceNode, UNDEFINED, type Value } from "../../evaluation/value.js";
import type { Machine } from "../machine.js";
import { ABSENT, Closure, Reference } from "../state/heap.js";
import { itemsOf, newList } from "../state/list.js";
import { alternativesIn, derived, labelOf, Trait } from "../state/symbolic.js";
import { callArrayMethod } from "./array.js";
import { callCollectionMethod } from "./collection.js";
import { isGlobalFunction } from "./global.js";
import { callPromiseMethod } from "./promise.js";
import { callUnknown, callUnknownListMethod } from "./unknown.js";

const OF_TEXT =
  /^(?:to(?:Lower|Upper)Case|toString|trim(?:Start|End)?|split|slice|substring|at|charAt|concat|(?:starts|ends)With|includes|indexOf|localeCompare|replace(?:All)?)$/;

/** An expression without groups and with few repeats cannot take long on a short text. */
const isCheap = (arg: Primitive, text: string): boolean =>
  !(arg instanceof RegExp) ||
  (text.length <= 200 && !arg.source.includes("(") && arg.source.split(/[*+?{]/).length <= 3);

const callTextMethod = (
  machine: Machine,
  text: string,
  name: string,
  args: readonly Value[],
  site: SourceNode,
): Value | undefined => {
  const plain = args.flatMap((arg) =>
    arg.kind === "primitive" && isCheap(arg.value, text) ? [arg.value] : [],
  );
  if (!OF_TEXT.test(name) || plain.length < args.length) return undefined;
  if (text.length * (1 + plain.join("").length) > LARGEST) return undefined;
  try {
    const result = (text as unknown as Record<string, (...args: Primitive[]) => string | string[]>)[name]?.(
      ...plain,
    );
    return Array.isArray(result) ? newList(machine, result.map(primitive), site) : primitive(result);
  } catch {
    return undefined;
  }
};

/** `call`, `apply` or `bind`. */
const callFunctionMethod = (
  machine: Machine,
  callee: Value,
  name: string,
  [self = UNDEFINED, ...args]: readonly Value[],
  site: SourceNode,
): Value | undefined => {
  if (name === "call") return machine.call(callee, args, site, self);
  if (name === "apply") return machine.call(callee, itemsOf(machine, args[0] ?? UNDEFINED, site), site, self);
  if (name !== "bind") return undefined;
  if (!(callee instanceof Closure)) return args.length === 0 ? callee : undefined;
  const bound = new Closure(callee.node, callee.scope, machine.state.path);
  bound.bound = { target: callee, self, args };
  machine.made(bound);
  return bound;
};

const callBuiltIn = (
  machine: Machine,
  owner: Value,
  name: string,
  args: readonly Value[],
  site: SourceNode,
): Value | undefined => {
  if (owner.kind === "array") return callArrayMethod(machine, owner, name, args, site);
  if (owner instanceof Closure) return callFunctionMethod(machine, owner, name, args, site);
  if (owner instanceof Reference) {
    if (owner.members?.has(name) && owner.member(name).value !== ABSENT) return undefined;
    if (owner.items) return callArrayMethod(machine, owner, name, args, site);
    if (owner.settled) return callPromiseMethod(machine, owner, name, args, site);
    const known = owner.entries && callCollectionMethod(machine, owner, name, args, site);
    if (owner.entries && !known) machine.escape(owner, "lost", site);
    return known;
  }
  if (owner.kind === "primitive") {
    const text = typeof owner.value === "string" ? owner.value : undefined;
    const known = text === undefined ? undefined : callTextMethod(machine, text, name, args, site);
    const traits = known ? 0 : machine.escape({ kind: "array", items: args }, "lost", site) & ~Trait.miss;
    return known ?? derived(site, `.${name}`, [owner, ...args], traits);
  }
  if (owner.kind === "call") {
    if (name === "with") return machine.library.method(owner, name, args, site);
    return (
      callFunctionMethod(machine, owner, name, args, site) ??
      callPromiseMethod(machine, owner, name, args, site) ??
      machine.library.method(owner, name, args, site)
    );
  }
  if (owner.kind !== "unknown" || isGlobalFunction(`${labelOf(owner)}.${name}`)) return undefined;
  return (
    machine.library.method(owner, name, args, site) ??
    (args.some(({ kind }) => kind === "function")
      ? callPromiseMethod(machine, owner, name, args, site)
      : undefined) ??
    callUnknownListMethod(machine, owner, name, args, site)
  );
};

/** `owner.name(...args)`. `access` is where `owner.name` is written. */
export const callMethod = (
  machine: Machine,
  owner: Value,
  name: string,
  args: readonly Value[],
  site: SourceNode,
  access: SourceNode,
): Value => {
  if (owner.kind === "api") return machine.call(apiMember(owner, name), args, site);
  const { state } = machine;
  if (alternativesIn(owner)) {
    return state.each(owner, site, (each) => {
      // It throws there, so that way ends.
      if (each.kind === "primitive" && (each.value ?? null) === null) state.path = false;
      return state.path === false ? UNDEFINED : callMethod(machine, each, name, args, site, access);
    });
  }
  const known = callBuiltIn(machine, owner, name, args, site);
  if (known) return known;
  const method = machine.get(owner, name, access);
  if (method.kind !== "unknown" || alternativesIn(method) || isGlobalFunction(labelOf(method))) {
    return machine.call(method, args, site, owner);
  }
  return callUnknown(machine, method, args, site, name);
};
