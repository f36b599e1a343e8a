import { type SourceNode, UNDEFINED, type Value } from "../../evaluation/value.js";
import type { Machine } from "../machine.js";
import { Closure, type Exposure, Reference } from "./heap.js";
import { unknownItems } from "./list.js";
import { forgetMembers } from "./object.js";
import { alternativesIn, INHERITED, isOptional, Trait, traitsOf } from "./symbolic.js";

/** Arguments from a caller that is out of sight. */
export const unknownArguments = (site: SourceNode): Value[] => [
  unknownItems(site, Trait.parameter | Trait.varies | Trait.target),
];

/** Callbacks inside callbacks wait beyond this depth, to spare the stack. */
const DEEPEST = 12;

/** Follows values out of sight: whatever they hold may be changed, and each function may be called. */
export class Escapes {
  readonly #machine: Machine;
  readonly #traits = new Map<Value, number>();
  #depth = 0;

  constructor(machine: Machine) {
    this.#machine = machine;
  }

  /** Gives the traits of what unknown code may make from the value. */
  add(value: Value, exposure: Exposure, site: SourceNode): number {
    if (value.kind === "primitive" || value.kind === "api") return 0;
    const all = (values: Iterable<Value>): number => this.#all(values, exposure, site);
    if (value instanceof Reference) return this.#object(value, exposure, site);
    if (value instanceof Closure) {
      if (value.own) this.#object(value.own, exposure, site);
      return this.#function(value, site);
    }
    if (value.kind === "call") return this.#machine.library.escape(value, site);
    if (value.kind === "array") return all(value.items);
    if (value.kind === "object") return all(value.members.values());
    if (isOptional(value)) return this.add(value.value, exposure, site);
    if (value.kind === "namespace") {
      if (this.#traits.has(value)) return 0;
      this.#traits.set(value, 0);
      const names = this.#machine.exportedNames(value.module) ?? [];
      return all(names.map((name) => this.#machine.exported(value.module, name, site)));
    }
    const traits = traitsOf(value);
    const inner = all(alternativesIn(value)?.map((each) => each.value) ?? []);
    // Whoever has the request can call `unmatched`.
    return (
      inner |
      (traits & INHERITED) |
      (traits & (Trait.miss | Trait.request | Trait.parameter) ? Trait.miss : 0)
    );
  }

  get #waits(): boolean {
    return this.#depth >= DEEPEST || !this.#machine.effort.isLeft;
  }

  #all(values: Iterable<Value>, exposure: Exposure, site: SourceNode): number {
    let traits = 0;
    for (const value of [...values]) traits |= this.add(value, exposure, site);
    return traits;
  }

  #function(callee: Closure, site: SourceNode): number {
    if (this.#traits.has(callee)) return this.#traits.get(callee) as number;
    this.#traits.set(callee, 0);
    if (!this.#machine.effort.admits(callee)) return Trait.miss;
    const run = (): number =>
      this.#run(site, () => this.#machine.call(callee, unknownArguments(callee), site, unknownThis(callee)));
    const waits = this.#waits;
    if (waits) this.#machine.postpone(run);
    const traits = waits ? Trait.miss : run();
    this.#traits.set(callee, traits);
    return traits;
  }

  #run(site: SourceNode, call: () => Value): number {
    const { escapedAt } = this.#machine;
    this.#machine.escapedAt = site;
    const depth = this.#depth++;
    let traits = 0;
    // Inside the run, since a function among the results belongs to it.
    const { thrown } = this.#machine.defer(site, () => {
      try {
        traits = this.add(call(), "lost", site);
      } finally {
        this.#depth = depth;
      }
      return UNDEFINED;
    });
    this.#machine.escapedAt = escapedAt;
    return (
      (traits |
        this.#all(
          thrown.map(({ value }) => value),
          "lost",
          site,
        )) &
      ~Trait.varies
    );
  }

  #object(object: Reference, wanted: Exposure, site: SourceNode): number {
    const machine = this.#machine;
    const exposure = object.fixed === "constant" ? "lost" : wanted;
    if (object.exposure === "given" || object.exposure === exposure) return this.#traits.get(object) ?? 0;
    const first = !object.exposure;
    object.exposure = exposure;
    let traits = this.#traits.get(object) ?? 0;
    for (const { value, held = [], getter, setter, access } of [...(object.members?.values() ?? [])]) {
      if (access === "none") continue;
      const isMethod = value instanceof Closure && value.home === object;
      if (isMethod) this.#method(value, object, site);
      else traits |= this.add(value, access ? "lost" : exposure, site);
      traits |= this.#all(held, exposure, site);
      for (const accessor of [getter, setter]) if (accessor) this.#method(accessor, object, site);
    }
    const held = [object.items?.value, ...(object.items?.held ?? []), object.entries, object.settled?.value];
    traits |= this.#all(
      held.filter((value) => value !== undefined),
      exposure,
      site,
    );
    this.#traits.set(object, traits);
    for (let shared = object.prototype; first && shared instanceof Reference; shared = shared.prototype) {
      for (const { value, getter, access } of shared.members?.values() ?? []) {
        if (access !== "none") this.#method(getter ?? value, object, site);
      }
    }
    if (first && object.definition && machine.effort.admits(object)) {
      this.#machine.postpone(() =>
        this.#run(site, () => machine.construct(object, unknownArguments(object), site)),
      );
    }
    if (exposure === "given") forgetMembers(machine, object, site, ({ access }) => access !== undefined);
    return traits;
  }

  #method(method: Value, self: Reference, site: SourceNode): void {
    if (!(method instanceof Closure) || !this.#machine.effort.admits(method)) return;
    const run = () => this.#run(site, () => this.#machine.call(method, unknownArguments(method), site, self));
    // A package calls the hooks of an options object at any time, but seldom a class's methods before the start.
    if (self.prototype || self.definition || this.#waits) this.#machine.postpone(run);
    else run();
  }
}

const unknownThis = ({ module, node }: Closure): Value => ({ kind: "unknown", module, node });
