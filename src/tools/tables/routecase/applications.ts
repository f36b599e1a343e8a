import type { CallExpression, Node } from "oxc-parser";
import { type Routes, routesIn } from "../../analysis/table/model.js";
import { isApi, type SourceNode, UNDEFINED, type Value } from "../../evaluation/value.js";
import { ITERATORS } from "../../interpreter/builtins/array.js";
import { and, type Condition } from "../../interpreter/state/condition.js";
import { unknownArguments } from "../../interpreter/state/escape.js";
import { type Callable, Closure, type Reference, type Scope } from "../../interpreter/state/heap.js";
import { alternativesOf, symbolic, Trait } from "../../interpreter/state/symbolic.js";
import { isVoid, type Made as MadeCallable, type Trial } from "../../interpreter/trial.js";
import { chainFrom, isChainMethod } from "../../source/chain.js";
import type { Module } from "../../source/module.js";
import { methodCall, unwrap } from "../../source/syntax.js";
import type { Place } from "../place.js";
import { delegatedRoutes, newRequest } from "./behaviour.js";
import { chainOf, type Made } from "./library/calls.js";
import type { Use } from "./library/log.js";
import { isRouteLink } from "./library/subject.js";
import { Reader, type Shared } from "./reader.js";

/** Routes that may be an application, with how the program uses them. */
export interface Candidate {
  readonly use: Use;
  readonly routes: Routes<Place>;
  readonly reader: Reader;
}

/** A function that is made again and again is tried only so often. */
const MOST_TRIALS = 200;
const MOST_DEFERRED_TRIALS = 4;
const MAY_HOLD_ROUTES = /\.\s*(?:with|when|exhaustive|otherwise)\b|\b(?:merge|named)\b/;

/** Finds the routes of a program that has started: what it serves, and what it only makes or exports. */
export class Search {
  readonly candidates: Candidate[] = [];
  readonly #shared: Shared;
  readonly #made: Use[] = [];
  readonly #trials = new Map<Node, number>();
  /** The applications that each value has been read for. */
  readonly #readFor = new Map<Value, Candidate[]>();
  #dispatches = 0;

  constructor(shared: Shared) {
    this.#shared = shared;
  }

  /** Goes on until all code has been gone through. */
  run(): void {
    do this.#settle();
    while (this.#tryUncalled() || this.#readMade());
    this.#readUnclosed();
    this.#readSkipped();
  }

  /** Reads what is served or has escaped, and runs the callbacks that are due. */
  #settle(): void {
    const { machine, log } = this.#shared;
    for (;;) {
      for (const run of machine.postponed.splice(0)) run();
      const loose = log.dispatches.slice(this.#dispatches).filter(({ placed }) => !placed);
      this.#dispatches = log.dispatches.length;
      const uses = [...log.uses.splice(0), ...loose.map(({ use }) => use)];
      if (uses.length === 0 && machine.postponed.length === 0) return;
      for (const use of uses) {
        if (use.kind === "made") this.#made.push(use);
        else this.#read(use);
      }
    }
  }

  #add(use: Use, reader: Reader, routes: Routes<Place>): void {
    const candidate = { use, routes, reader };
    // A function that only answers by itself, or unknown routes, have no case to judge.
    if (reader.starts.length === 0 && ![...routesIn(routes)].some(({ kind }) => kind === "merge")) return;
    this.candidates.push(candidate);
    for (const value of reader.read.keys()) {
      if (!this.#readFor.get(value)?.push(candidate)) this.#readFor.set(value, [candidate]);
    }
    for (const value of reader.recursive) {
      const again = reader.read.get(value);
      if (again && again !== routes)
        this.candidates.push({ use: { ...use, kind: "served", routes: value }, routes: again, reader });
    }
  }

  /** What holds once the module that something is written in has run. */
  #pathFor(own: Condition, { module }: SourceNode): Condition {
    const { modules } = this.#shared.machine;
    const [only, other] = modules.entries;
    const end = modules.instances.get(only && !other ? only : module)?.path ?? true;
    return and(own, end) || own;
  }

  #read(use: Use): void {
    const { machine } = this.#shared;
    if (isVoid(use.trial)) return;
    machine.trial = use.trial;
    const path = use.kind === "served" ? use.path : this.#pathFor(use.path, use);
    for (const { when, value } of alternativesOf(use.routes)) {
      if (and(path, when) === false) continue;
      const reader = new Reader(this.#shared, and(path, when));
      this.#add({ ...use, routes: value, path: and(path, when) }, reader, reader.routes(value, use));
    }
  }

  #readMade(): boolean {
    const uses = this.#made.splice(0).reverse();
    for (const use of uses) {
      const isRead = this.#readFor.get(use.routes)?.some((other) => !isVoid(other.use.trial));
      if (!isRead && !this.#shared.log.nested.has(use.routes)) this.#read(use);
    }
    return uses.length > 0;
  }

  /** Calls what nothing has called, callers before what they may call. */
  #tryUncalled(): boolean {
    const { machine } = this.#shared;
    const order = new Map(machine.modules.finished.map((module, at) => [module, at]));
    const made = machine.callables
      .splice(0)
      .filter(({ value }) => !callableOf(value).called && this.#shared.judges(value.module));
    const rankOf = ({ value }: MadeCallable): number =>
      (order.get(value.module) ?? 0) * 2 + Number(!isNamedElsewhere(value));
    for (const each of made.reverse().sort((a, b) => rankOf(b) - rankOf(a))) {
      this.#try(each);
      this.#settle();
    }
    return made.length > 0;
  }

  #try({ value, deferred, trial: outer }: MadeCallable): void {
    const { machine } = this.#shared;
    const callable = callableOf(value);
    const count = this.#trials.get(value.node) ?? 0;
    if (callable.called || isVoid(outer) || count >= (deferred ? MOST_DEFERRED_TRIALS : MOST_TRIALS)) return;
    if (
      deferred &&
      machine.calls.has(value.node) &&
      !MAY_HOLD_ROUTES.test(value.module.text.slice(value.node.start, value.node.end))
    )
      return;
    // The callback of a list that is empty never runs.
    if (ITERATORS.test(methodCall(value.node.parent as Node)?.name ?? "")) return;
    const type = value instanceof Closure ? value.methodOf : undefined;
    if (type && type.instances.length === 0)
      this.#try({
        value: machine.get(type.prototype, "constructor", value) as Reference,
        deferred,
        trial: outer,
      });
    if (!(value instanceof Closure) && count > 0 && value.definition?.instances.length) return;
    if (!machine.effort.admits(value)) return;
    this.#trials.set(value.node, count + 1);
    const trial: Trial = { callable, outer: type && !type.called ? { callable: type, outer } : outer };
    const path = this.#pathFor(value instanceof Closure ? value.path : value.birth.path, value);
    machine.trial = trial;
    machine.state.path = path;
    if (!(value instanceof Closure)) {
      machine.defer(value, () => machine.construct(value, unknownArguments(value), value));
      return;
    }
    for (const self of type?.instances.slice(
      0,
      machine.effort.routing.has(value.module) ? MOST_TRIALS : 2,
    ) ?? [value.home ?? symbolic(value)]) {
      const reader = new Reader(this.#shared, path);
      const behaviour = reader.behaviour(value, value, newRequest(value, Trait.parameter), self);
      const use: Use = { kind: "made", routes: value, module: value.module, node: value.node, path, trial };
      if (behaviour.dispatches.length > 0) this.#add(use, reader, delegatedRoutes(reader, behaviour, value));
    }
  }

  /** Reads the chains that are never closed, as those of a router that is exported for others to finish. */
  #readUnclosed(): void {
    for (const { builder, trial } of this.#shared.log.builders) {
      const { last, closed } = builder;
      const { root, links } = chainOf(last);
      const isRouter = (root as Made).name === "router";
      if (closed || links.length === 0 || !(isRouter || links.some((link) => isRouteLink(link, true))))
        continue;
      this.#read({
        kind: "made",
        routes: last,
        module: last.module,
        node: last.node,
        path: (root as Made).path ?? true,
        trial,
      });
    }
  }

  /** Reads each table in code that never runs, by itself. */
  #readSkipped(): void {
    const { machine } = this.#shared;
    const live = this.candidates.filter(({ use }) => !isVoid(use.trial));
    const started = new Set(live.flatMap(({ reader }) => reader.starts.map(({ node }) => node)));
    for (const module of machine.modules.finished) {
      if (!this.#shared.judges(module) || !MAY_HOLD_ROUTES.test(module.text)) continue;
      for (const root of module.scopes.calls.filter(mayStartChain)) {
        const end = started.has(root) ? undefined : chainFrom(root).at(-1)?.call;
        if (!end) continue;
        const scope = this.#scopeAround(module, end);
        machine.trial = { callable: { called: false }, outer: undefined };
        machine.state.path = true;
        machine.defer({ module, node: end }, () => {
          const callee =
            unwrap(root.callee).type === "CallExpression" ? UNDEFINED : machine.evaluate(root.callee, scope);
          const isTable = ["router", "match", "ts-pattern.match"].some((name) => isApi(callee, name));
          return isTable && /\[|unmatched/.test(module.text.slice(end.start, end.end))
            ? machine.evaluate(end, scope)
            : UNDEFINED;
        });
        do this.#settle();
        while (this.#readMade());
      }
    }
  }

  #scopeAround(module: Module, inner: Node): Scope {
    const { calls, modules } = this.#shared.machine;
    let node: Node | null | undefined = inner;
    while (node && !calls.has(node)) node = node.parent;
    return (node ? calls.get(node) : modules.instances.get(module)?.scope) as Scope;
  }
}

const mayStartChain = (call: Node): call is CallExpression =>
  call.type === "CallExpression" &&
  call.parent?.type === "MemberExpression" &&
  !isChainMethod(methodCall(call)?.name ?? "");

const callableOf = (value: Closure | Reference): Callable =>
  value instanceof Closure ? value : (value.definition as Callable);

/** Whether its own module uses a function or a class by name. */
const isNamedElsewhere = ({ module, node }: SourceNode): boolean => {
  const id =
    (node as { id?: Node | null }).id ??
    (node.parent?.type === "VariableDeclarator" ? node.parent.id : undefined);
  const references = id && module.scopes.bindings.get(id)?.references;
  return !references || references.some(({ parent }) => !parent?.type.startsWith("Export"));
};
