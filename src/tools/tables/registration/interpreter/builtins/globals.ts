import { distribute, itemsOf, truthOf } from "../choices.js";
import { callUnknown } from "../escape.js";
import { settled } from "../expressions.js";
import { keyItems } from "../loops.js";
import type { Machine } from "../machine.js";
import { copyMembers, readMember, writeMember } from "../members.js";
import { concatenate, negate } from "../operators.js";
import {
  Choice,
  Instance,
  isCallable,
  isPrimitive,
  List,
  Native,
  Promised,
  Unknown,
  type Value,
} from "../values.js";
import { REGEXP } from "./texts.js";

type Functions = Readonly<Record<string, Native["run"]>>;

/** An object of these functions. Its other members are unknown. */
export const namespace = (functions: Functions, object: Instance = new Instance()): Instance => {
  for (const [name, run] of Object.entries(functions)) object.members.set(name, new Native(run));
  return Object.assign(object, { open: true, frozen: true, escaped: true });
};

const harmless = (): Value => new Unknown();

export const hasOwn = (object: Value, key: Value): Value => {
  if (!(object instanceof Instance) || object instanceof List || !isPrimitive(key)) return new Unknown();
  const member = object.members.get(String(key));
  if (member instanceof Choice || (member === undefined && object.open)) return new Unknown();
  return object.members.has(String(key));
};

const objectFunctions = (machine: Machine): Functions => {
  const each =
    (pick: (object: Value, key: Value) => Value): Native["run"] =>
    ([object]) =>
      new List(
        keyItems(machine, object).map(({ value, when }) => ({ value: pick(object, value), when })),
        machine.when,
      );
  const keys = each((_, key) => key);
  const defineProperty: Native["run"] = ([object, key, description]) => {
    const get = machine.member(description, "get");
    if (isCallable(get) && object instanceof Instance && isPrimitive(key)) {
      object.members.set(String(key), (self) => machine.call(get, self, []));
    } else if (description !== undefined)
      writeMember(machine, object, key, machine.member(description, "value"));
    return object;
  };
  return {
    keys,
    getOwnPropertyNames: ([object]) => {
      const names = keys([object], undefined) as List;
      if (object instanceof Instance && object.members.has("__esModule"))
        names.items.push({ value: "__esModule", when: [] });
      return names;
    },
    values: each((object, key) => readMember(machine, object, key)),
    entries: each((object, key) => machine.list([key, readMember(machine, object, key)])),
    assign([target, ...sources]) {
      for (const source of sources) copyMembers(machine, target, source);
      return target;
    },
    freeze: ([object]) => (object instanceof Instance ? Object.assign(object, { frozen: true }) : object),
    create: ([prototype]) =>
      Object.assign(new Instance(machine.when), {
        prototype: prototype instanceof Instance || prototype instanceof Unknown ? prototype : undefined,
      }),
    getPrototypeOf: ([object]) => (object instanceof Instance ? (object.prototype ?? null) : new Unknown()),
    setPrototypeOf([object, prototype]) {
      if (object instanceof Instance)
        object.prototype = prototype instanceof Instance ? prototype : new Unknown();
      return object;
    },
    defineProperty,
    getOwnPropertyDescriptor([object, key]) {
      const description = new Instance(machine.when);
      description.members
        .set("enumerable", true)
        .set("get", new Native(() => readMember(machine, object, key)));
      return description;
    },
    hasOwn: ([object, key]) => hasOwn(object, key),
  };
};

/** The globals whose functions build routes or leave their arguments alone. */
export const globalsFor = (machine: Machine): Instance => {
  const all = Object.assign(new Instance(), { prototype: new Unknown() });
  const object = namespace(objectFunctions(machine), new Native(([value]) => value));
  const array = namespace(
    {
      isArray: ([value]) =>
        distribute(machine, value, (option) =>
          option instanceof Unknown ? option.member("is array") : option instanceof List,
        ),
      from: (args) =>
        args.length === 1 ? new List(itemsOf(machine, args[0]), machine.when) : callUnknown(machine, args),
    },
    new Native((args) => callUnknown(machine, args)),
  );
  object.members.set(
    "prototype",
    namespace({ hasOwnProperty: ([key]: readonly Value[], self: Value) => hasOwn(self, key) }),
  );
  array.members.set("prototype", Object.assign(machine.list([]), { frozen: true }));
  const promise = namespace(
    {
      resolve: ([value]) => new Promised(value),
      all: ([list]) =>
        new Promised(
          new List(
            itemsOf(machine, list).map((item) => ({ ...item, value: settled(item.value) })),
            machine.when,
          ),
        ),
    },
    new Native((args) => callUnknown(machine, args)),
  );
  const globals: Readonly<Record<string, Value>> = {
    globalThis: all,
    global: all,
    undefined: undefined,
    Infinity: Number.POSITIVE_INFINITY,
    Object: object,
    Array: array,
    Promise: promise,
    RegExp: REGEXP,
    String: namespace({}, new Native(([value]) => concatenate([value]))),
    Boolean: new Native(([value]) =>
      truthOf(machine, value) === true ? true : negate(machine, negate(machine, value)),
    ),
    JSON: namespace({ stringify: harmless }),
    console: namespace(
      Object.fromEntries(
        ["log", "info", "warn", "error", "debug", "dir", "table"].map((name) => [name, harmless]),
      ),
    ),
  };
  for (const [name, value] of Object.entries(globals)) all.members.set(name, value);
  return all;
};

/** The value of parsed JSON. */
export const ofJson = (machine: Machine, json: unknown): Value => {
  if (Array.isArray(json)) return machine.list(json.map((item) => ofJson(machine, item)));
  if (typeof json !== "object" || json === null) return json as Value;
  const object = new Instance(machine.when);
  for (const [key, value] of Object.entries(json)) object.members.set(key, ofJson(machine, value));
  return object;
};
