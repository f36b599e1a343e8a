import type { Node } from "oxc-parser";
import type { Functions } from "../evaluation/evaluation.js";
import {
  type FunctionValue,
  isApi,
  isCall,
  type SourceNode,
  UNDEFINED,
  type Value,
} from "../evaluation/value.js";
import type { Module } from "../source/module.js";
import type { Project } from "../source/project.js";
import { contains } from "../source/syntax.js";
import { callGlobal } from "./builtins/global.js";
import { awaited } from "./builtins/promise.js";
import { callUnknown } from "./builtins/unknown.js";
import type { Effort } from "./effort.js";
import { Identities } from "./identity.js";
import type { Control, Library, Machine, Outcome } from "./machine.js";
import { Modules } from "./modules.js";
import { snapshot } from "./snapshot.js";
import { getMember } from "./state/access.js";
import type { Changes } from "./state/changes.js";
import { and, type Condition, limitWork, Overrun } from "./state/condition.js";
import { Escapes } from "./state/escape.js";
import { ABSENT, Closure, type Exposure, type Key, Reference, Scope } from "./state/heap.js";
import { forEachItem } from "./state/list.js";
import { holderOf, newObject } from "./state/object.js";
import { State } from "./state/state.js";
import {
  type Alternative,
  alternativesIn,
  alternativesOf,
  labelOf,
  type Symbolic,
  symbolic,
  Trait,
} from "./state/symbolic.js";
import { initialize } from "./syntax/class.js";
import { evaluate } from "./syntax/expression.js";
import { enter, newControl } from "./syntax/function.js";
import { execute } from "./syntax/statement.js";
import { abandonCall, skipExpression } from "./syntax/unread.js";
import { isOnTrial, type Made, type Trial } from "./trial.js";

/** Past these bounds a call is not followed. It then counts as one of unknown code, so nothing is assumed of it. */
const DEEPEST_CALL = 48;
const DEEPEST_EXPRESSION = 500;

/**
 * Goes through a program in the order in which it would run, with unknowns for all that comes from outside.
 * It never runs the user's code.
 */
export class Interpreter implements Machine, Functions {
  readonly state: State;
  readonly library: Library;
  readonly effort: Effort;
  readonly modules: Modules;
  readonly escapes: Escapes = new Escapes(this);
  readonly identities: Identities = new Identities(this);
  /** The functions and classes that have been made, and not yet looked at for a trial. */
  readonly callables: Made[] = [];
  /** The last call of each function that has been called. */
  readonly calls: Map<Node | undefined, Scope> = new Map();
  /** What is to run once the program has started. */
  readonly postponed: (() => void)[] = [];
  trial: Trial | undefined;
  escapedAt: SourceNode | undefined;
  control: Control = newControl();
  thrown: Alternative[] = [];
  /** Whether the program has started, so that every variable has its value. */
  started = false;
  readonly #globals = new Map<string, Value>();
  readonly #stack: { readonly node: Node; readonly path: Condition }[] = [];
  readonly #abandoned = new Set<Node>();
  #base = 0;
  #depth = 0;
  #tooEarly = false;

  constructor(
    project: Project,
    changes: Changes,
    effort: Effort,
    libraryFor: (machine: Interpreter) => Library,
  ) {
    this.effort = effort;
    this.state = new State(changes, (value, site) => this.escape(value, "lost", site));
    this.modules = new Modules(this, project);
    this.library = libraryFor(this);
  }

  evaluate(node: Node, scope: Scope): Value {
    if (this.#depth >= DEEPEST_EXPRESSION) return skipExpression(this, node, scope);
    if (this.state.deferredSince > 0) this.effort.check(this.state.forRoutes);
    else limitWork(Number.POSITIVE_INFINITY);
    this.effort.steps++;
    this.#depth++;
    const value = evaluate(this, node, scope);
    this.#depth--;
    return value;
  }

  execute(node: Node, scope: Scope): void {
    execute(this, node, scope);
  }

  get(owner: Value, key: Key, site: SourceNode): Value {
    return getMember(this, owner, key, site);
  }

  escape(value: Value, exposure: Exposure, site: SourceNode): number {
    return this.escapes.add(value, exposure, site);
  }

  made(value: Closure | Reference): void {
    this.callables.push({ value, deferred: this.state.deferredSince > 0, trial: this.trial });
  }

  entered(scope: Scope): void {
    this.calls.set(scope.owner, scope);
  }

  postpone(run: () => void): void {
    const { trial, state } = this;
    const { path } = state;
    this.postponed.push(() => {
      [this.trial, state.path] = [trial, path];
      run();
    });
  }

  /** Runs a function's body, unless that might never end. */
  #within(node: Node, run: () => Value): Value | undefined {
    const { path } = this.state;
    // A call of itself whose condition is known ends as the real one does. Any other is followed once.
    const undecided = this.#stack.filter((call) => call.node === node && call.path !== path).length;
    const isFirst = this.state.deferredSince > 0 && this.#stack.length === this.#base;
    if (undecided > 1 || this.#stack.length >= DEEPEST_CALL || !(isFirst || this.effort.isLeft))
      return undefined;
    this.#stack.push({ node, path });
    const result = run();
    this.#stack.pop();
    return result;
  }

  #unfollowed(callee: Value, given: readonly Value[], site: SourceNode): Value {
    const traits = this.escape({ kind: "array", items: [...given, callee] }, "lost", site);
    return symbolic(site, traits | this.state.traits);
  }

  call(callee: Value, args: readonly Value[], site: SourceNode, self: Value = UNDEFINED): Value {
    const { state } = this;
    if (state.path === false) return UNDEFINED;
    if (callee.kind !== "api" || callee.name === "pipe" || callee.name === "flow")
      return this.#callOther(callee, args, site, self);
    return this.library.call(callee, args, site);
  }

  #callOther(callee: Value, args: readonly Value[], site: SourceNode, self: Value): Value {
    const { state } = this;
    if (callee instanceof Closure) {
      callee.called ||= !isOnTrial(callee, this.trial);
      const { bound, node, home } = callee;
      if (bound) return this.call(bound.target, [...bound.args, ...args], site, bound.self);
      const result = this.#within(node, () => enter(this, callee, { self, args, home }, site));
      // What a helper gets from unknown code is best named by the call of the helper.
      const { origin, node: source } = (result ?? {}) as Partial<Symbolic>;
      if (
        origin?.operator === "()" &&
        (result as Symbolic).module === callee.module &&
        contains(node, source as Node)
      )
        Object.assign(result as Value, { module: site.module, node: site.node });
      return result ?? this.#unfollowed(callee, [self, ...args], site);
    }
    if (isApi(callee, "pipe")) return this.#pipe(args, site);
    if (isApi(callee, "flow")) return { kind: "call", name: "flow", args, ...site };
    if (isCall(callee, "flow")) {
      const [first = UNDEFINED, ...steps] = callee.args;
      return this.#pipe(
        first.kind === "spread"
          ? [...args.slice(0, 1), ...callee.args]
          : [this.call(first, args, site), ...steps],
        site,
      );
    }
    if (callee.kind === "call") return this.library.call(callee, args, site);
    if (alternativesIn(callee)) {
      return state.each(callee, site, (each) => {
        // It throws there, so that way ends.
        if (each.kind === "primitive") state.path = false;
        return this.call(each, args, site, self);
      });
    }
    const label = labelOf(callee);
    return (
      (label !== undefined && callGlobal(this, label, args, site)) || callUnknown(this, callee, args, site)
    );
  }

  #pipe([first = UNDEFINED, ...steps]: readonly Value[], site: SourceNode): Value {
    const { state } = this;
    if (first.kind === "spread") return this.#unfollowed(first, steps, site);
    const piped = { value: first, birth: state.birth(), place: site.node, name: "piped" };
    forEachItem(this, steps, site, (step) =>
      state.write(piped, this.call(step, [state.read(piped, site)], site), site),
    );
    return state.read(piped, site);
  }

  construct(callee: Value, args: readonly Value[], site: SourceNode): Value {
    return this.state.each(callee, site, (type) => {
      const node = type instanceof Closure ? type.node : (type as Reference).definition?.node;
      if (!node) return this.call(type, args, site);
      const self = newObject(this, site, this.get(type, "prototype", site));
      const { definition } = type as Reference;
      const wasCalled = definition?.called;
      const result = definition
        ? this.#within(node, () => initialize(this, type, self, args, site))
        : initialize(this, type, self, args, site);
      if (definition && isOnTrial(definition, this.trial)) definition.called = wasCalled as boolean;
      if (!result) return this.#unfollowed(type, args, site);
      return this.state.each(result, site, (each) => (holderOf(each) || each.kind === "call" ? each : self));
    });
  }

  defer(site: SourceNode, run: () => Value): Outcome {
    const { state, control, thrown: outer } = this;
    const { path, deferredSince, repeatedSince } = state;
    const { effort, escapedAt } = this;
    const { limit, spent } = effort;
    const { forRoutes, task } = state;
    const [base, depth, tooEarly, calls] = [this.#base, this.#depth, this.#tooEarly, this.#stack.length];
    const thrown: Alternative[] = [];
    state.deferredSince = ++state.time;
    state.repeatedSince = 0;
    this.control = newControl();
    this.thrown = thrown;
    this.#base = this.#stack.length;
    // Callbacks inside deferred code share its allowance, so that their nesting cannot multiply it.
    if (deferredSince === 0) {
      effort.allow(site.module, false);
      state.forRoutes = effort.routing.has(site.module);
    }
    this.#tooEarly = false;
    let value: Value;
    try {
      value = state.narrow(awaited(this, run(), site, false));
    } catch (error) {
      if (!(error instanceof Overrun) || deferredSince > 0) throw error;
      [this.#depth, this.escapedAt, state.path] = [depth, escapedAt, path];
      for (const { node } of this.#stack.splice(calls)) {
        const scope = this.calls.get(node);
        if (scope && !this.#abandoned.has(node)) abandonCall(this, node, scope);
        this.#abandoned.add(node);
      }
      value = symbolic(site, Trait.miss | Trait.varies);
    }
    limitWork(Number.POSITIVE_INFINITY);
    const returned = alternativesOf(value)
      .map((each) => ({ when: and(each.when, state.path), value: each.value }))
      .filter(({ when }) => when !== false);
    const retries = this.#tooEarly;
    if (deferredSince === 0) [effort.limit, state.forRoutes] = [limit + effort.spent - spent, forRoutes];
    [this.#base, this.#tooEarly, this.control, this.thrown] = [base, tooEarly, control, outer];
    state.path = path;
    state.task = task;
    state.deferredSince = deferredSince;
    state.repeatedSince = repeatedSince;
    if (retries) this.postpone(() => this.defer(site, run));
    return { returned, thrown };
  }

  uninitialized(site: SourceNode): Value {
    // A callback that would throw now is called later, so it is tried again then.
    if (this.state.deferredSince > 0 && !this.started) {
      this.#tooEarly = true;
      this.state.path = false;
    }
    return symbolic(site, Trait.miss);
  }

  global(name: string, site: SourceNode): Value {
    if (name === "module") return this.modules.commonJs(site);
    if (name === "exports") return this.get(this.modules.commonJs(site), "exports", site);
    const isScope = name === "globalThis" || name === "global";
    const scope = this.#globals.get("globalThis") as Reference | undefined;
    if (!isScope && (scope?.members?.get(name)?.value ?? ABSENT) !== ABSENT)
      return this.get(scope as Value, name, site);
    const key = isScope ? "globalThis" : name;
    let value = this.#globals.get(key);
    if (!value) {
      value = symbolic(site, Trait.harmless, key);
      if (isScope) {
        const object = new Reference("object", site, { time: 0, path: true });
        object.prototype = value;
        value = object;
      }
      this.#globals.set(key, value);
    }
    return value;
  }

  load(specifier: Value, site: SourceNode, required: boolean): Value {
    return this.modules.load(specifier, site, required);
  }

  exported(module: Module, name: string, site: SourceNode): Value {
    return this.modules.exported(module, name, site) ?? symbolic(site);
  }

  exportedNames(module: Module): string[] | undefined {
    return this.modules.exportedNames(module);
  }

  results(callee: FunctionValue, args: readonly Value[]): Value[] {
    const site = { module: callee.frame.module, node: callee.node };
    const copies: Value[] = [];
    const { returned, thrown } = this.defer(site, () => this.call(callee, args, site));
    this.defer(site, () => {
      for (const { value } of [...returned, ...thrown]) {
        for (const each of alternativesOf(value)) copies.push(snapshot(this, each.value, site));
      }
      return UNDEFINED;
    });
    return copies;
  }

  result(callee: FunctionValue, args: readonly Value[]): Value {
    const [only, other] = this.results(callee, args);
    return only && !other ? only : symbolic({ module: callee.frame.module, node: callee.node });
  }

  keyOf(value: Value): string {
    return this.identities.of(value);
  }

  captured(callee: FunctionValue, node: Node): Value {
    const site = { module: callee.frame.module, node };
    let value: Value = symbolic(site);
    if (!(callee instanceof Closure)) return value;
    const { scope, bound, home } = callee;
    const self = bound?.self ?? symbolic(site);
    const own = callee.node.type === "ArrowFunctionExpression" ? undefined : { self, args: [], home };
    this.defer(site, () => {
      value = snapshot(this, this.evaluate(node, new Scope(scope.module, scope.birth, scope, own)), site);
      return UNDEFINED;
    });
    return value;
  }
}
