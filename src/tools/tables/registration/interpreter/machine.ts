import type { Node } from "oxc-parser";
import type { Module } from "../../../source/module.js";
import type { Binding } from "../../../source/scope.js";
import { type Condition, type Conditions, Facts } from "./facts.js";
import type { Relevance } from "./relevance.js";
import { type Closure, type Host, type Item, List, type Scope, type Value } from "./values.js";

/** A way out of a statement that some runs of the program take. */
export interface Jump {
  readonly kind: "return" | "break" | "continue" | "await";
  readonly label?: string | undefined;
}

/** One call that is under way. */
export interface Frame {
  jumps: Jump[];
  readonly results: Item[];
  /** Whether its caller waits for it, so that an `await` in it reorders nothing. */
  readonly awaited: boolean;
  /** Whether a promise that it returns is waited for. */
  readonly passesOn?: boolean;
  /** The fact that stands for "after its first `await`". */
  resumed?: Condition;
}

/** A call that is made here because none was seen in the program. */
export interface Trial {
  /** Set once a real call has been seen, which says more. */
  superseded: boolean;
  /** Whether the real call could come before what has been run already. */
  readonly unordered: boolean;
}

export interface Site {
  readonly module: Module;
  readonly node: Node;
}

/**
 * The state of an abstract run of a program. Where a test is not known both branches are followed, and
 * what each does is marked with its conditions. None of the program's own code is ever executed.
 */
export abstract class Machine {
  readonly facts: Facts = new Facts();
  /** The conditions under which the present statement runs. */
  when: Conditions = [];
  frame: Frame = { jumps: [], results: [], awaited: true };
  /** The call that is being made. */
  site!: Site;
  trial: Trial | undefined;
  /**
   * Numbers the entry module or trial that is being followed, and then each callback or `await` that may
   * put off what is being run. What follows on the same timeline, or on a branch of it, is sure to be later.
   */
  timeline: Conditions = [];
  /** The modules that nothing was seen to import. */
  readonly entries: Set<Module> = new Set();
  /** The modules that load others by a computed name, and the last step at which each did. */
  readonly computedImports: Map<Module, number> = new Map();
  steps = 0;
  /** The step after which calls that seem to lead to no route are not followed. */
  deadline = Infinity;
  /** Counts what the frameworks' readers have been told, which makes code worth following. */
  effects = 0;
  /** The step at which a callback began that may really run at any later time. */
  detachedAt = 0;
  /** Counts reads of variables that have no value yet. */
  earlyReads = 0;
  /** The first closure of each function. */
  readonly closures: Map<Node, Closure> = new Map();
  /** Callbacks that ran too early to see what they use. */
  readonly premature: Set<Closure> = new Set();
  /** The names that have held an object of a framework, and the uses of them that were followed. */
  readonly holders: Map<Binding, Set<Host>> = new Map();
  readonly followed: Set<Node> = new Set();

  abstract readonly relevance: Relevance;

  abstract evaluate(node: Node, scope: Scope): Value;
  /** Gives whether every run leaves by a jump or a throw. */
  abstract execute(statements: readonly Node[], scope: Scope): boolean;
  abstract call(callee: Value, self: Value, args: readonly Value[]): Value;
  abstract construct(callee: Value, args: readonly Value[], self?: Value): Value;
  abstract member(value: Value, key: string): Value;
  abstract global(name: string, module: Module): Value;
  abstract require(specifier: Value, importer: Module): Value;
  /** What stands in for a function or class that is known by its source, such as a bundler's helper. */
  abstract recognize(node: Node, module: Module): Value;
  /** What a parameter is known to be by its declared type. */
  abstract declared(parameter: Node, module: Module): Value;

  /** The conditions since the present module began. Those before follow from its being loaded. */
  get local(): Conditions {
    const start = this.when.findLastIndex((condition) => this.facts.isLoad(condition));
    return start > 0 ? this.when.slice(start) : this.when;
  }

  under<T>(conditions: Conditions, run: () => T): T {
    if (conditions.length === 0) return run();
    const outer = this.when;
    this.when = [...outer, ...conditions];
    try {
      return run();
    } finally {
      this.when = outer;
    }
  }

  /** Runs what may happen now, later or never. Now is the earliest, so it is not wrongly put behind a route. */
  detached<T>(run: () => T): T {
    const { detachedAt, frame, timeline } = this;
    this.timeline = [...timeline, this.facts.fresh()];
    this.detachedAt = ++this.steps;
    this.frame = { jumps: [], results: [], awaited: true };
    try {
      return this.under([this.facts.fresh()], run);
    } finally {
      this.detachedAt = detachedAt;
      this.frame = frame;
      this.timeline = timeline;
    }
  }

  /** Runs the body of a module, where `load` is the fact that it is loaded. */
  loading<T>(load: Condition, run: () => T): T {
    const { detachedAt, frame, trial, site, deadline, steps } = this;
    this.deadline = Infinity;
    this.detachedAt = 0;
    // A module runs once, so what it does must outlast the trial that loads it.
    this.trial = undefined;
    this.frame = { jumps: [], results: [], awaited: true };
    try {
      return this.under([load], run);
    } finally {
      Object.assign(this, { detachedAt, frame, trial, site, deadline: deadline + this.steps - steps });
    }
  }

  list(values: readonly Value[]): List {
    return new List(
      values.map((value) => ({ value, when: [] })),
      this.when,
    );
  }
}
