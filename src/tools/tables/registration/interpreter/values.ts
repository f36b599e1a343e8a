import type { Node } from "oxc-parser";
import type { Module } from "../../../source/module.js";
import type { Binding } from "../../../source/scope.js";
import type { FunctionNode } from "../../../source/syntax.js";
import type { Condition, Conditions } from "./facts.js";

export type Primitive = string | number | boolean | null | undefined;

/** What is known of a value without running the program. */
export type Value = Primitive | Unknown | Template | Choice | Instance;

export const isPrimitive = (value: Value): value is Primitive => typeof value !== "object" || value === null;

/** Any value at all. It is still equal to itself, and so is each of its members. */
export class Unknown {
  /** The package that it comes from. */
  readonly origin: string | undefined;
  /** The name that it was last read by. */
  readonly name: string | undefined;
  /** The fact that it is truthy. */
  truth: Condition | undefined;
  #members: Map<string, Value> | undefined;

  constructor(origin?: string, name?: string) {
    this.origin = origin;
    this.name = name;
  }

  member(key: string): Value {
    if (!this.#members?.has(key)) this.store(key, new Unknown(this.origin, key));
    return this.#members?.get(key);
  }

  store(key: string, value: Value): void {
    this.#members ??= new Map();
    this.#members.set(key, value);
  }
}

/** A text of which some pieces are unknown. */
export class Template {
  readonly pieces: readonly (string | Unknown | Choice)[];

  constructor(pieces: Template["pieces"]) {
    this.pieces = pieces;
  }
}

/** One value where the conditions hold, and another elsewhere. */
export class Choice {
  readonly when: Conditions;
  readonly value: Value;
  readonly otherwise: Value;
  readonly size: number;
  truth: Condition | undefined;

  constructor(when: Conditions, value: Value, otherwise: Value) {
    this.when = when;
    this.value = value;
    this.otherwise = otherwise;
    this.size =
      (value instanceof Choice ? value.size : 1) + (otherwise instanceof Choice ? otherwise.size : 1);
  }
}

/** Every value that a choice may be. */
export const optionsOf = (value: Value): Value[] =>
  value instanceof Choice ? [...optionsOf(value.value), ...optionsOf(value.otherwise)] : [value];

/** A member that is worked out when it is read. */
export type Getter = (self: Value) => Value;

/** An object of a framework, whose behaviour its reader supplies. */
export interface Host {
  /** `undefined` for a member that is not the framework's. */
  member(key: string): Value;
  /** Code out of sight has got hold of it; or could, by importing it by name. */
  escape(how?: "by name"): void;
  /** Whether writes to it are ignored. */
  readonly fixed?: boolean;
  assigned?(key: string): void;
}

/** An object or a function. */
export class Instance {
  #members: Map<string, Value | Getter> | undefined;
  /** The conditions under which it was made, which writing to it need not repeat. */
  readonly home: Conditions;
  prototype: Instance | Unknown | undefined;
  host: Host | undefined;
  /** It may have members that are not listed. */
  open = false;
  frozen = false;
  escaped = false;

  constructor(home: Conditions = []) {
    this.home = home;
  }

  /** Made on first use, since most functions and lists have none. */
  get members(): Map<string, Value | Getter> {
    this.#members ??= new Map();
    return this.#members;
  }
}

export interface Item {
  readonly value: Value;
  /** It is in the list only where these hold. */
  readonly when: Conditions;
}

export class List extends Instance {
  items: Item[];

  constructor(items: Item[], home: Conditions) {
    super(home);
    this.items = items;
  }
}

/** Among the arguments of a call: a spread list whose length is not known. */
export class Spread extends List {}

export class Expression extends Instance {
  readonly shape: RegExp;

  constructor(shape: RegExp) {
    super();
    this.shape = shape;
  }
}

export class Promised extends Instance {
  readonly value: Value;

  constructor(value: Value) {
    super();
    this.value = value instanceof Promised ? value.value : value;
  }
}

/** A function whose behaviour is known without its source. */
export class Native extends Instance {
  readonly run: (args: readonly Value[], self: Value) => Value;
  /** Whether it can take a `Spread`. */
  readonly variadic: boolean;
  /** What `bind` made it from. */
  bound: { readonly target: Value; readonly self: Value; readonly args: readonly Value[] } | undefined;

  constructor(run: Native["run"], variadic = false) {
    super();
    this.run = run;
    this.variadic = variadic;
  }
}

export interface Variable {
  value: Value | Getter;
  readonly home: Conditions;
  /** The step of the run at which it was made. */
  readonly since: number;
}

/** What `this`, `arguments` and `super` mean. */
export interface Receiver {
  readonly self: Value;
  readonly args: readonly Value[];
  readonly callee: Closure | undefined;
}

/** The variables of a module, of one call, or of one round of a loop. */
export interface Scope {
  readonly variables: Map<Binding, Variable>;
  readonly outer: Scope | undefined;
  readonly module: Module;
  /** The function whose call it is part of. */
  readonly owner: FunctionNode | undefined;
  readonly receiver: Receiver;
  readonly home: Conditions;
}

export type ClassNode = Extract<Node, { superClass: unknown }>;

/** A function or class of the program. */
export class Closure extends Instance {
  readonly node: FunctionNode | ClassNode;
  readonly scope: Scope;
  /** For a method: the class or object that it is written in. */
  holder: Instance | undefined;
  /** For a class: the last object made from it. */
  made: Instance | undefined;

  constructor(node: Closure["node"], scope: Scope, home: Conditions) {
    super(home);
    this.node = node;
    this.scope = scope;
  }
}

export const isCallable = (value: Value): value is Closure | Native =>
  value instanceof Closure || value instanceof Native;
