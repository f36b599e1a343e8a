import { primitive, type SourceNode, UNDEFINED, type Value } from "../../evaluation/value.js";
import type { Machine } from "../machine.js";
import { and, type Condition, newCondition, or } from "./condition.js";
import { ABSENT, Closure, type Key, type Member, Reference } from "./heap.js";
import type { Cell } from "./state.js";
import { alternativesOf, memberOf, type Symbolic, symbolic, traitsOf } from "./symbolic.js";

export const newObject = ({ state }: Machine, site: SourceNode, prototype?: Value): Reference => {
  const object = new Reference("object", site, state.birth());
  if (prototype) object.prototype = prototype;
  return object;
};

/** The object that holds a value's members, if it has one. */
export const holderOf = (value: Value): Reference | undefined => {
  if (!(value instanceof Closure)) return value instanceof Reference ? value : undefined;
  if (!value.own) {
    const birth = { time: value.scope.birth.time, path: value.path };
    value.own = new Reference("object", value, birth);
    if (value.node.type !== "ArrowFunctionExpression") {
      value.own.member("prototype").value = new Reference("object", value, birth);
    }
  }
  return value.own;
};

/** The key that a value makes, if it is known. */
export const keyFrom = (value: Value): Key | undefined => {
  if (value.kind === "primitive") return String(value.value);
  const label = (value as Symbolic).label;
  if (label?.startsWith("Symbol.")) return `@@${label}`;
  return value instanceof Reference && value.type === "symbol" ? value : undefined;
};

const othersOf = (object: Reference): Cell => {
  object.others ??= object.cell("others", ABSENT);
  return object.others;
};

const shapeOf = (object: Reference): Cell => {
  object.shape ??= object.cell("shape", ABSENT);
  return object.shape;
};

/** Whether the program writes such a member on an unknown object, which may be this one. */
const isWrittenElsewhere = ({ state: { changes } }: Machine, object: Reference, key: Key): boolean =>
  object.exposure !== undefined &&
  object.fixed !== "frozen" &&
  (object.holdsEntries
    ? changes.isWritten("{}")
    : (typeof key === "string" && changes.isWritten(key)) || changes.isWritten("*"));

/** An object's own member; `ABSENT` under the conditions where it has none. */
export const ownMember = (
  machine: Machine,
  object: Reference,
  key: Key,
  site: SourceNode,
  self: Value = object,
) => {
  const { state } = machine;
  const member = object.member(key);
  if (member.getter) return machine.call(member.getter, [], site, self);
  if (!member.access && isWrittenElsewhere(machine, object, key)) return symbolic(site, state.traits);
  return state.each(state.read(member, site), site, (value) => {
    if (value !== ABSENT) return value;
    return state.each(state.read(othersOf(object), site), site, (others) => {
      if (others.kind !== "unknown") return ABSENT;
      return typeof key === "string" ? memberOf(others, key, site) : symbolic(site, state.traits);
    });
  });
};

/** `object[key]`, through its prototypes. */
export const readMember = (
  machine: Machine,
  object: Reference,
  key: Key,
  site: SourceNode,
  self: Value = object,
): Value => {
  const own = ownMember(machine, object, key, site, self);
  if (!alternativesOf(own).some(({ value }) => value === ABSENT)) return own;
  return machine.state.each(own, site, (value) => {
    if (value !== ABSENT) return value;
    const { prototype } = object;
    if (prototype instanceof Reference) return readMember(machine, prototype, key, site, self);
    if (prototype) return machine.get(prototype, key, site);
    return typeof key === "string" && key in Object.prototype ? symbolic(site) : ABSENT;
  });
};

/** Where a value that was read from an object is there at all. */
export const isPresent = (machine: Machine, object: Reference, value: Value, site: SourceNode): Condition => {
  const open = object.exposure || object.prototype || othersOf(object).value !== ABSENT;
  return alternativesOf(value).reduce<Condition>((sum, { when, value: each }) => {
    if (each === ABSENT) return sum;
    // An unknown that nothing wrote may stand for a member that is not there.
    const vague =
      each.kind === "unknown" && (open || each.node === site.node || object.shape?.value.kind === "unknown");
    return or(sum, and(when, !vague || newCondition(site, machine.state.traits | traitsOf(each))));
  }, false);
};

/** Gives an object a member of its own. `ABSENT` deletes it. */
export const defineMember = (
  machine: Machine,
  object: Reference,
  key: Key,
  value: Value,
  site: SourceNode,
): Member => {
  const { state } = machine;
  const member = object.member(key);
  if (object.fixed === "frozen") return member;
  if (object.exposure && member.access !== "none") machine.escape(value, object.exposure, site);
  if (member.value === ABSENT) {
    // A read may have made the cell, but the order of keys is that of writing.
    object.members?.delete(key);
    object.members?.set(key, member);
  }
  const isOld =
    object.birth.time < Math.max(state.deferredSince, state.repeatedSince) || object.shape || state.task;
  if (isOld && (member.value === ABSENT || value === ABSENT)) state.write(shapeOf(object), UNDEFINED, site);
  // A package that has the object may change it again.
  const kept = object.exposure === "given" && !member.access && !object.fixed ? symbolic(site) : value;
  state.write(member, kept, site);
  member.key ??= site;
  return member;
};

/** `object[key] = value`. */
export const writeMember = (
  machine: Machine,
  object: Reference,
  key: Key,
  value: Value,
  site: SourceNode,
): void => {
  for (let owner: Value | undefined = object; owner instanceof Reference; owner = owner.prototype) {
    const setter = owner.members?.get(key)?.setter;
    if (setter) return void machine.call(setter, [value], site, object);
  }
  defineMember(machine, object, key, value, site);
};

/** Makes the members of an object unknown, as after `object[key] = …` with an unknown key. */
export const forgetMembers = (
  machine: Machine,
  object: Reference,
  site: SourceNode,
  spared: (member: Member) => boolean = () => false,
): void => {
  const { state } = machine;
  if (object.fixed === "frozen") return;
  const others = symbolic(site, state.traits);
  for (const member of [...(object.members?.values() ?? [])]) {
    if (spared(member) || (member.value === ABSENT && !member.read)) continue;
    const old = member.value;
    state.write(member, symbolic(member.key ?? site, state.traits), site, true);
    machine.escape(old, "lost", site);
  }
  state.write(othersOf(object), others, site, true);
  if (object.items) {
    const old = object.items.value;
    state.write(object.items, others, site, true);
    machine.escape(old, "lost", site);
  }
};

export interface Entry {
  readonly key: Key;
  readonly value: Value;
  readonly when: Condition;
}

const isIndex = (key: Key): boolean => typeof key === "string" && /^(?:0|[1-9]\d{0,8})$/.test(key);

/** An object's own members in JavaScript's order, and whether it may have others. */
export const entriesOf = (
  machine: Machine,
  owner: Value,
  site: SourceNode,
): { entries: Entry[]; open: boolean } => {
  const { state } = machine;
  if (owner.kind === "namespace") {
    const names = machine.exportedNames(owner.module);
    const entries = (names ?? []).map((key) => ({ key, value: machine.get(owner, key, site), when: true }));
    if (!names) machine.escape(owner, "lost", site);
    return { entries, open: !names };
  }
  const object = holderOf(owner);
  if (!object || object.items) {
    machine.escape(owner, "lost", site);
    return { entries: [], open: owner.kind !== "primitive" };
  }
  const open =
    [shapeOf(object), othersOf(object)].some((cell) =>
      alternativesOf(state.read(cell, site)).some(({ value }) => value.kind === "unknown"),
    ) || isWrittenElsewhere(machine, object, "*");
  const entries: Entry[] = [];
  for (const [key, member] of [...(object.members ?? [])]) {
    if (member.access === "none" && typeof key === "string" && key.startsWith("#")) continue;
    if (member.value === ABSENT && !member.getter && !member.volatile) continue;
    const present = alternativesOf(ownMember(machine, object, key, site)).filter(
      ({ value }) => value !== ABSENT,
    );
    const when = present.reduce<Condition>((sum, each) => or(sum, each.when), false);
    if (when !== false) entries.push({ key, value: state.choose(present, site), when });
  }
  if (object.holdsEntries) return { entries, open };
  const indexed = entries.filter(({ key }) => isIndex(key)).sort((a, b) => Number(a.key) - Number(b.key));
  return { entries: [...indexed, ...entries.filter(({ key }) => !isIndex(key))], open };
};

/** Copies members, as a spread and `Object.assign` do. */
export const copyMembers = (
  machine: Machine,
  target: Reference,
  from: Value,
  site: SourceNode,
  except: readonly Key[] = [],
): void => {
  const { state } = machine;
  state.each(from, site, (source) => {
    const { entries, open } = entriesOf(machine, source, site);
    if (open) addUnknownMembers(machine, target, source, site);
    for (const { key, value, when } of entries) {
      if (except.includes(key)) continue;
      const at = (source instanceof Reference && source.members?.get(key)?.key) || site;
      state.branch(
        when,
        site,
        () => defineMember(machine, target, key, value, at).value,
        () => UNDEFINED,
      );
    }
    return UNDEFINED;
  });
};

/** Each member may be replaced by that of an unknown object, and there may be more. */
const addUnknownMembers = (machine: Machine, target: Reference, source: Value, site: SourceNode): void => {
  const { state } = machine;
  const others = source.kind === "unknown" ? source : symbolic(site, state.traits);
  for (const [key, member] of [...(target.members ?? [])]) {
    if (member.value === ABSENT && !member.read) continue;
    const value = typeof key === "string" ? memberOf(others, key, site) : symbolic(site);
    const replace = () => defineMember(machine, target, key, value, site).value;
    state.branch(member.value === ABSENT || state.unknownCondition(site), site, replace, () => UNDEFINED);
  }
  const first = othersOf(target).value === ABSENT;
  state.write(othersOf(target), first ? others : symbolic(site, state.traits), site);
};

/** The text of a key, as a value. */
export const keyValue = (key: Key): Value => (typeof key === "string" ? primitive(key) : key);
