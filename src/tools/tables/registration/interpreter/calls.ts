import type { Node } from "oxc-parser";
import { isFunction } from "../../../source/syntax.js";
import { distribute, present } from "./choices.js";
import { setFields } from "./closures.js";
import { isInterop, isLoader } from "./compiled.js";
import { enter } from "./enter.js";
import { callUnknown } from "./escape.js";
import type { Condition } from "./facts.js";
import type { Machine, Trial } from "./machine.js";
import {
  Choice,
  type ClassNode,
  Closure,
  Instance,
  isPrimitive,
  Native,
  optionsOf,
  Spread,
  Unknown,
  type Value,
} from "./values.js";

/** What following one function has cost and brought. */
interface Usage {
  calls: number;
  active: number;
  steps: number;
  lastSteps: number;
  effective: boolean;
  trial: Trial | undefined;
}

const DEEPEST = 120;
/** A function that touches no route is followed until it has cost this much, unless it is a short one. */
const COSTLY = 2_000;
const SHORT = 250;
/** How far the calls are followed that start in a function which seems to lead to no route. */
const sideSteps = (spent: number): number => (spent < 500_000 ? 600 : spent < 1_500_000 ? 150 : 40);
/** Past this, only functions that are handed a router are followed. */
const MOST_STEPS = 4_000_000;

const holdsRouter = (value: Value): boolean =>
  value instanceof Instance &&
  (value.host !== undefined ||
    (value.members.size < 64 &&
      [...value.members.values()].some((each) => each instanceof Instance && each.host)));

/** Follows calls, within limits that keep a run over a large program short. */
export class Calls {
  readonly #machine: Machine;
  readonly #usage = new Map<Node, Usage>();
  readonly #loaded = new Map<Closure, Map<Value, { load: Condition; result?: { value: Value } }>>();
  #depth = 0;

  constructor(machine: Machine) {
    this.#machine = machine;
  }

  wasCalled(node: Node): boolean {
    return this.#usage.has(node);
  }

  /** Notes that a function has been called on trial, until a real call is seen. */
  noteTrial(node: Node, trial: Trial): void {
    const usage = this.#usage.get(node);
    if (usage) usage.trial = trial;
  }

  call(given: Value, self: Value, args: readonly Value[]): Value {
    const machine = this.#machine;
    const callee = present(given);
    if (callee instanceof Choice) {
      const { site } = machine;
      return distribute(machine, callee, (option) => {
        machine.site = site;
        return this.call(option, self, args);
      });
    }
    if (callee instanceof Native && (callee.variadic || !args.some((arg) => arg instanceof Spread))) {
      return callee.run(args, self);
    }
    if (callee instanceof Closure && isFunction(callee.node)) {
      if (isInterop(callee, args)) return args[0];
      if (isLoader(callee)) return this.#load(callee, self, args);
      return this.#follow(callee, self, args, () => enter(machine, callee, self, args));
    }
    return callUnknown(machine, args, callee instanceof Unknown ? callee.origin : undefined);
  }

  /** `new callee(...args)`; or, with `self`, the part of it that a parent class does. */
  construct(given: Value, args: readonly Value[], self?: Value): Value {
    const machine = this.#machine;
    return distribute(machine, present(given), (callee) => {
      if (!(callee instanceof Closure)) return this.call(callee, self, args);
      const object = self ?? new Instance(machine.when);
      if (self === undefined && object instanceof Instance) {
        const prototype = machine.member(callee, "prototype");
        object.prototype = prototype instanceof Instance ? prototype : new Unknown();
      }
      if (object instanceof Instance) callee.made = object;
      const result = isFunction(callee.node)
        ? this.call(callee, object, args)
        : this.#follow(callee, object, args, () => this.#initialize(callee, object, args));
      if (result instanceof Unknown && object instanceof Instance) object.open = true;
      return optionsOf(result).some((option) => option instanceof Instance) ? present(result) : object;
    });
  }

  #initialize(made: Closure, self: Value, args: readonly Value[]): Value {
    const machine = this.#machine;
    const { body, superClass } = made.node as ClassNode;
    const own = body.body.find(
      (each) => each.type === "MethodDefinition" && each.kind === "constructor" && each.value.body,
    );
    if (!own && superClass) this.construct(made.prototype, args, self);
    if (!own || !superClass) setFields(machine, made, self);
    if (own?.type !== "MethodDefinition") return undefined;
    return enter(
      machine,
      Object.assign(new Closure(own.value, made.scope, made.home), { holder: made }),
      self,
      args,
    );
  }

  /** A bundler's function that runs a module once: it is treated as an import is. */
  #load(loader: Closure, self: Value, args: readonly Value[]): Value {
    const machine = this.#machine;
    if (!isPrimitive(args[0])) return callUnknown(machine, args);
    const modules = this.#loaded.get(loader) ?? new Map();
    this.#loaded.set(loader, modules);
    if (!modules.has(args[0])) modules.set(args[0], { load: machine.facts.fresh() });
    const module = modules.get(args[0]);
    machine.facts.imply(module.load, machine.local);
    this.#usageOf(loader.node);
    module.result ??= { value: machine.loading(module.load, () => enter(machine, loader, self, args)) };
    return module.result.value;
  }

  #usageOf(node: Node): Usage {
    const usage = this.#usage.get(node) ?? {
      calls: 0,
      active: 0,
      steps: 0,
      lastSteps: 0,
      effective: false,
      trial: undefined,
    };
    this.#usage.set(node, usage);
    return usage;
  }

  #follow(callee: Closure, self: Value, args: readonly Value[], follow: () => Value): Value {
    const machine = this.#machine;
    const usage = this.#usageOf(callee.node);
    const { steps, effects, deadline } = machine;
    const costly = !usage.effective && usage.calls > 1 && usage.steps > COSTLY && usage.lastSteps > SHORT;
    const leads = usage.effective || machine.relevance.leadsToRoutes(callee.node);
    const handed = holdsRouter(self) || args.some(holdsRouter);
    const worthwhile = handed
      ? usage.active < 5 && steps < MOST_STEPS * 1.5 && !(costly && usage.steps > COSTLY * 10)
      : usage.active < 2 && steps < MOST_STEPS && !costly && (leads || steps < deadline);
    if (!worthwhile || this.#depth > DEEPEST) return callUnknown(machine, args);
    machine.deadline = leads || handed ? Infinity : Math.min(deadline, steps + sideSteps(steps));
    if (usage.trial && usage.trial !== machine.trial) usage.trial.superseded = true;
    // Each condition makes every step dearer.
    machine.steps += machine.when.length >> 1;
    usage.active++;
    this.#depth++;
    try {
      return follow();
    } finally {
      machine.deadline = deadline;
      this.#depth--;
      usage.active--;
      usage.calls++;
      usage.lastSteps = machine.steps - steps;
      usage.steps += usage.lastSteps;
      usage.effective = machine.effects > effects;
    }
  }
}
