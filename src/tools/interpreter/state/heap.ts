import type { Class, Node } from "oxc-parser";
import {
  type Frame,
  type FunctionValue,
  primitive,
  type SourceNode,
  type Value,
} from "../../evaluation/value.js";
import type { Module } from "../../source/module.js";
import type { Binding } from "../../source/scope.js";
import type { FunctionNode } from "../../source/syntax.js";
import type { Condition } from "./condition.js";
import type { Birth, Cell } from "./state.js";
import type { Alternative } from "./symbolic.js";

/** The value of a member that is not there. It reads as `undefined`. */
export const ABSENT: Value = /* @__PURE__ */ primitive(undefined);

/** The name of a member: text, or a value that is told from others by identity, such as a symbol. */
export type Key = string | Value;

export interface Member extends Cell {
  /** Where its key is written. */
  key?: SourceNode;
  getter?: Value;
  setter?: Value;
  /** What code in a package can do with it, where that is less than to replace it. */
  access?: "read" | "none" | undefined;
}

/** How far an object has got out of sight: the program may reach it by an unknown road, or a package has it. */
export type Exposure = "lost" | "given";

/** An object on the heap. */
export class Reference {
  readonly kind = "reference";
  readonly module: Module;
  readonly node: Node;
  readonly type: "object" | "array" | "map" | "set" | "symbol" | "promise" | "class";
  readonly birth: Birth;
  declare members?: Map<Key, Member>;
  declare prototype?: Value | undefined;
  /** The items of an array, as a value of kind `array` unless they are unknown. */
  declare items?: Cell;
  /** Holds an unknown, whose members stand for those not listed, once there may be any such. */
  declare others?: Cell;
  /** Written whenever a member is added or deleted, and read by whatever lists them. */
  declare shape?: Cell;
  /** The entries of a map or a set, as members. */
  declare entries?: Reference;
  /** Set on the object that is the `entries` of another. */
  declare holdsEntries?: boolean;
  declare definition?: ClassDefinition;
  /** What a promise gives, `when` it has settled. */
  declare settled?: Alternative;
  /** `constant` is for `as const`, which binds packages but not a cast in the program itself. */
  declare fixed?: "frozen" | "constant";
  declare exposure?: Exposure;

  constructor(type: Reference["type"], site: SourceNode, birth: Birth) {
    this.type = type;
    this.module = site.module;
    this.node = site.node;
    this.birth = birth;
  }

  cell(name: string, value: Value): Cell {
    return { value, birth: this.birth, place: this.node, name };
  }

  /** The cell of a member, whether or not the object has it. */
  member(key: Key): Member {
    this.members ??= new Map();
    let member = this.members.get(key);
    if (!member) {
      member = this.cell(typeof key === "string" ? `.${key}` : `@${(key as SourceNode).node?.start}`, ABSENT);
      this.members.set(key, member);
    }
    return member;
  }
}

/** Something that can be called. What no code calls is tried with unknown arguments in the end. */
export interface Callable {
  called: boolean;
}

export interface ClassDefinition extends Callable {
  readonly node: Class;
  readonly scope: Scope;
  readonly parent: Value | undefined;
  readonly prototype: Reference;
  readonly instances: Reference[];
}

/** One call of a function. */
export interface Activation {
  readonly self: Value;
  readonly args: readonly Value[];
  /** The object on which the running method is defined, for `super`. */
  readonly home: Reference | undefined;
  /** What `super(…)` does. */
  readonly construct?: ((args: readonly Value[]) => void) | undefined;
}

/** The variables of a module, of one call, or of one turn of a loop. */
export class Scope {
  readonly module: Module;
  readonly outer: Scope | undefined;
  /** Gives `this`. An arrow function and a loop have that of the scope around them. */
  readonly activation: Activation | undefined;
  /** The function that it is a call of, or is directly in. */
  readonly owner: FunctionNode | undefined;
  readonly top: Scope;
  readonly birth: Birth;
  /** A variable that is never assigned again needs no cell. */
  readonly variables: Map<Binding, Value | Cell> = new Map();

  constructor(module: Module, birth: Birth, outer?: Scope, activation?: Activation, owner = outer?.owner) {
    this.module = module;
    this.birth = birth;
    this.outer = outer;
    this.activation = activation ?? outer?.activation;
    this.owner = owner;
    this.top = outer?.top ?? this;
  }

  find(binding: Binding): Value | Cell | undefined {
    for (let scope: Scope | undefined = this; scope; scope = scope.outer) {
      const found = scope.variables.get(binding);
      if (found) return found;
    }
    return undefined;
  }
}

const NOTHING_KNOWN: Frame["known"] = /* @__PURE__ */ new Map();

/** A function with the variables that it can see. */
export class Closure implements FunctionValue, Callable {
  readonly kind = "function";
  readonly node: FunctionNode;
  readonly scope: Scope;
  readonly path: Condition;
  called = false;
  declare home?: Reference;
  /** The class whose instances it is a method of. */
  declare methodOf?: ClassDefinition;
  /** Set on the result of `bind`. */
  declare bound?: { readonly target: Closure; readonly self: Value; readonly args: readonly Value[] };
  /** Its own members, such as `prototype`. */
  declare own?: Reference;

  constructor(node: FunctionNode, scope: Scope, path: Condition) {
    this.node = node;
    this.scope = scope;
    this.path = path;
  }

  get module(): Module {
    return this.scope.module;
  }

  get frame(): Frame {
    return { module: this.scope.module, known: NOTHING_KNOWN };
  }
}
