import type { Node } from "oxc-parser";
import type { Api, Call, SourceNode, Value } from "../evaluation/value.js";
import type { Module } from "../source/module.js";
import type { Effort } from "./effort.js";
import type { Condition } from "./state/condition.js";
import type { Closure, Exposure, Key, Reference, Scope } from "./state/heap.js";
import type { State } from "./state/state.js";
import type { Alternative } from "./state/symbolic.js";

/** What the values of a known library do. The interpreter itself knows only JavaScript. */
export interface Library {
  call(callee: Api | Call, args: readonly Value[], site: SourceNode): Value;
  /** `undefined` leaves a method of an unknown value to the interpreter. */
  method(receiver: Value, name: string, args: readonly Value[], site: SourceNode): Value | undefined;
  /** What stands for the result of a call where it is tested or taken apart. */
  contents(call: Call): Value;
  /** What `typeof` gives, if that is known. */
  typeOf(call: Call): "function" | "object" | undefined;
  /** Told of a result that gets out of sight. Gives the traits of what may be made from it. */
  escape(call: Call, site: SourceNode): number;
}

/** A statement that `break` or `continue` can name, with the conditions under which they have. */
export interface JumpTarget {
  readonly labels: readonly string[];
  readonly kind: "loop" | "switch" | "block";
  broken: Condition;
  continued: Condition;
}

/** Where control goes from the running function. */
export interface Control {
  readonly returned: Alternative[];
  readonly targets: JumpTarget[];
  /** For an async function: the condition that stands for "it has gone on after its first `await`". */
  resumed: Condition | undefined;
  readonly isAsync: boolean;
  /** For a generator whose items are all taken at once: the list of them. */
  yielded?: Reference;
}

/** What deferred code may do. */
export interface Outcome {
  /** What it returns, awaited. Each condition is whole. */
  readonly returned: readonly Alternative[];
  readonly thrown: readonly Alternative[];
}

/** What the parts of the interpreter need of the whole. */
export interface Machine {
  readonly state: State;
  readonly library: Library;
  readonly effort: Effort;
  control: Control;
  /** Collects what is thrown, for the nearest `catch`. */
  thrown: Alternative[];
  /** Where the function that is running was handed to unknown code, if that is why it runs. */
  escapedAt: SourceNode | undefined;
  evaluate(node: Node, scope: Scope): Value;
  execute(node: Node, scope: Scope): void;
  call(callee: Value, args: readonly Value[], site: SourceNode, self?: Value): Value;
  construct(callee: Value, args: readonly Value[], site: SourceNode): Value;
  get(owner: Value, key: Key, site: SourceNode): Value;
  /** Takes a value for out of sight. Gives the traits of what unknown code may make from it. */
  escape(value: Value, exposure: Exposure, site: SourceNode): number;
  /** Runs code as a handler or a callback is run: at any time, and any number of times. */
  defer(site: SourceNode, run: () => Value): Outcome;
  /** Runs this once the program has started, under the present path. */
  postpone(run: () => void): void;
  /** Told of each function and class that is made. */
  made(value: Closure | Reference): void;
  /** Told of each call that is followed. */
  entered(scope: Scope): void;
  /** Told where a variable is read before it has a value. */
  uninitialized(site: SourceNode): Value;
  global(name: string, site: SourceNode): Value;
  /** Runs a module, and gives its namespace or, if `required`, its `module.exports`. */
  load(specifier: Value, site: SourceNode, required: boolean): Value;
  exported(module: Module, name: string, site: SourceNode): Value;
  exportedNames(module: Module): string[] | undefined;
}
