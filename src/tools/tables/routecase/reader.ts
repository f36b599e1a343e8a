import type { Node } from "oxc-parser";
import type { Routes } from "../../analysis/table/model.js";
import { isCall, type SourceNode, UNDEFINED, type Value } from "../../evaluation/value.js";
import type { Interpreter } from "../../interpreter/interpreter.js";
import { and, type Condition, given } from "../../interpreter/state/condition.js";
import { Closure } from "../../interpreter/state/heap.js";
import {
  alternativesIn,
  alternativesOf,
  isOptional,
  symbolic,
  Trait,
} from "../../interpreter/state/symbolic.js";
import type { Module } from "../../source/module.js";
import { type Place, placeOf } from "../place.js";
import { type Behaviour, behaviourOf, delegatedRoutes, newRequest, ownRoutes } from "./behaviour.js";
import { handingTo, implicitCase, tableOf, unseenCases, unseenRoutes } from "./implicit.js";
import { chainOf, isMiddleware, isRoutes, type Made } from "./library/calls.js";
import type { Log } from "./library/log.js";
import { guardOf } from "./library/subject.js";
import { readMiddleware } from "./middleware.js";
import { readNamed } from "./named.js";
import type { Reading } from "./reading.js";
import { readTable } from "./table.js";

/** What the readers of one program's applications share. */
export interface Shared {
  readonly machine: Interpreter;
  readonly log: Log;
  /** The places of every link that has been read. A loop's link has one for each turn. */
  readonly places: Map<Node, Place[]>;
  /** Whether a module's tables are to be judged. A test's use of the application's says nothing of them. */
  judges(module: Module): boolean;
}

/** One function may wrap routes at several levels, but one that makes routes may also call itself. */
const MOST_NESTED = 8;
const MOST_READ = 5000;

/** Turns one application into the analyzer's model, following routes through functions and middleware. */
export class Reader implements Reading {
  readonly machine: Interpreter;
  readonly log: Log;
  /** Each value that has been read as routes. */
  readonly read: Map<Value, Routes<Place> | undefined> = new Map();
  /** Where each table starts: at `match`, `router` or `named`. */
  readonly starts: SourceNode[] = [];
  /** Routes that mount themselves, and so stand at more places than the model shows. */
  readonly recursive: Set<Value> = new Set();
  readonly #shared: Shared;
  readonly #path: Condition;
  readonly #open: Node[] = [];
  #inside = 0;

  /** `path` is the condition under which the application is served. */
  constructor(shared: Shared, path: Condition) {
    this.machine = shared.machine;
    this.log = shared.log;
    this.#shared = shared;
    this.#path = path;
  }

  get isInside(): boolean {
    return this.#inside > 0;
  }

  placer(): (link: Made) => Place {
    const turns = new Map<Node, number>();
    return (link) => {
      const { node } = link;
      const turn = turns.get(node) ?? 0;
      turns.set(node, turn + 1);
      const places = this.#shared.places.get(node) ?? new Array<Place>(1);
      this.#shared.places.set(node, places);
      const guarded = node.type === "CallExpression" && guardOf(link);
      places[turn] ??= guarded ? { ...placeOf(link), guard: node.arguments.at(-2) } : placeOf(link);
      return places[turn];
    };
  }

  /** Reads under the condition that a value was made under, whichever of its uses led here. */
  under<T>(own: Condition, read: () => T): T {
    const { state } = this.machine;
    const { path } = state;
    state.path = and(this.#path, own) || own;
    const result = read();
    state.path = path;
    return result;
  }

  routes(value: Value, at: SourceNode): Routes<Place> {
    if (isOptional(value) || alternativesIn(value)) return this.#choice(value, at);
    if (value.kind !== "function" && value.kind !== "call")
      return this.#unseen(at, "node" in value ? value : at);
    const source = value instanceof Closure ? value : (value as Made);
    const nested = this.#open.filter((node) => node === source.node).length;
    if (!this.read.has(value) && (nested >= MOST_NESTED || this.read.size >= MOST_READ))
      return this.#unseen(at, source);
    if (!this.read.has(value)) {
      this.read.set(value, undefined);
      this.#open.push(source.node);
      this.read.set(
        value,
        this.under(source.path ?? true, () => this.#routesOf(source, at)),
      );
      this.#open.pop();
    }
    const routes = this.read.get(value);
    if (!routes) this.recursive.add(value);
    return routes ?? tableOf([unseenCases(at)]);
  }

  #unseen(at: SourceNode, source: SourceNode): Routes<Place> {
    return this.#shared.judges(at.module) ? unseenRoutes(at, source) : tableOf([unseenCases(at)]);
  }

  /** Routes that the program chooses as it starts. */
  #choice(value: Value, at: SourceNode): Routes<Place> {
    const { path } = this.machine.state;
    const all = isOptional(value)
      ? alternativesOf(value.value).map((each) => ({ ...each, when: and(each.when, value.when) }))
      : alternativesOf(value);
    // What is no function makes the program throw, so it runs only with the others.
    const usable = all.filter((each) => each.value.kind !== "primitive" && and(each.when, path) !== false);
    const cases = usable.map(({ when, value: chosen }) => ({
      when: usable.length > 1 || isOptional(value) ? given(when, path) : true,
      routes: this.routes(chosen, at),
    }));
    const [only, other] = cases;
    if (only?.when === true && !other) return only.routes;
    return tableOf(cases.map(({ when, routes }) => implicitCase(at, handingTo(routes), when, true)));
  }

  /** What a function does when it is called with a request. */
  behaviour(
    callee: Value,
    site: SourceNode,
    request: Value = newRequest(site),
    self: Value = UNDEFINED,
  ): Behaviour {
    const outer = symbolic(site, Trait.varies | Trait.parameter);
    const rest = { ...symbolic(site, Trait.parameter), kind: "spread" } as Value;
    return behaviourOf(this, request, site, () =>
      this.machine.call(callee, [request, outer, rest], site, self),
    );
  }

  #routesOf(value: Closure | Made, at: SourceNode): Routes<Place> {
    if (
      value.kind === "call" &&
      (value.open || value.dispatch?.routes === value || value.name === "named" || isRoutes(value))
    ) {
      const depth = Number(!isMiddleware(value.receiver));
      this.#inside += depth;
      const routes = this.#libraryRoutes(value);
      this.#inside -= depth;
      return routes;
    }
    const behaviour = this.behaviour(value, value);
    if (behaviour.dispatches.length > 0) return delegatedRoutes(this, behaviour, value);
    const unknown = behaviour.answers.filter(({ kind }) => kind === "unknown");
    const isLost = unknown[0] && behaviour.answers.every(({ kind }) => kind === "unknown" || kind === "own");
    return isLost ? this.#unseen(at, unknown[0]?.value as SourceNode) : ownRoutes(behaviour, value);
  }

  #libraryRoutes(call: Made): Routes<Place> {
    const { name, receiver, args, module, node } = call;
    if (name === "merge") {
      const written =
        node.type === "CallExpression" && node.arguments.length === args.length ? node.arguments : [];
      return {
        kind: "merge",
        members: args.map((member, at) => this.routes(member, { module, node: written[at] ?? node })),
      };
    }
    if (receiver?.kind === "call" && isMiddleware(receiver))
      return readMiddleware(this, receiver, args[0] ?? UNDEFINED, call);
    if (!this.#shared.judges(module)) return tableOf([unseenCases(call)]);
    if (isCall(call, "named")) {
      this.starts.push(call);
      return readNamed(this.machine, call);
    }
    const chain = chainOf(call);
    this.starts.push(chain.root as SourceNode);
    return readTable(this, chain);
  }
}
