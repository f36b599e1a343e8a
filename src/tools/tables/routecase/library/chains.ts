import { primitive, type SourceNode, UNDEFINED, type Value } from "../../../evaluation/value.js";
import type { Machine } from "../../../interpreter/machine.js";
import { snapshot } from "../../../interpreter/snapshot.js";
import { and } from "../../../interpreter/state/condition.js";
import { defineMember, newObject } from "../../../interpreter/state/object.js";
import { addsCase, closesChain } from "../../../source/chain.js";
import type { Project } from "../../../source/project.js";
import { type Builder, chainOf, isMatch, type Made } from "./calls.js";
import type { Log } from "./log.js";
import { holdsRoutes, isRouteLink } from "./subject.js";
import { matchValue } from "./value-match.js";

/** Carries out the methods of `match(…)` and `router()`. */
export class Chains {
  readonly #machine: Machine;
  readonly #log: Log;
  readonly #project: Project;

  constructor(machine: Machine, log: Log, project: Project) {
    this.#machine = machine;
    this.#log = log;
    this.#project = project;
  }

  #link(name: string, receiver: Value, args: readonly Value[], site: SourceNode): Made {
    this.#machine.effort.renew();
    const copies = args.map((arg) => snapshot(this.#machine, arg, site));
    return this.#log.call(`.${name}`, receiver, copies, site, !closesChain(name));
  }

  /** `with` on an unknown value, which is a chain of routes if the case is evidently a route. */
  start(receiver: Value, args: readonly Value[], site: SourceNode): Value | undefined {
    const link = this.#link("with", receiver, args, site);
    if (!isRouteLink(link, false)) return undefined;
    this.#log.use("made", link, site);
    return link;
  }

  extend(chain: Made, name: string, args: readonly Value[], site: SourceNode): Value {
    const { builder } = chain;
    if (!addsCase(name) && !closesChain(name)) return chain;
    const link = this.#link(name, builder?.last ?? chain, args, site);
    if (builder && link.open) {
      this.#add(builder, link);
      return chain;
    }
    if (this.#log.uses.at(-1)?.routes === chain) {
      this.#log.uses.pop();
      if (link.open) this.#log.use("made", link, site);
    }
    return link.open ? link : this.#close(link, builder);
  }

  #add(builder: Builder, link: Made): void {
    const { state } = this.#machine;
    const repeats = builder.time < state.repeatedSince;
    // A loop's body is gone through again for what it changes, and not for a second case.
    if (repeats && chainOf(builder.last).links.some(({ node }) => node === link.node)) return;
    if (repeats || builder.time < state.deferredSince) {
      Object.assign(link, { path: and(state.path, state.unknownCondition(link)) });
    }
    builder.last = link;
  }

  #close(end: Made, builder: Builder | undefined): Value {
    const machine = this.#machine;
    if (builder) builder.closed = builder.last;
    const chain = chainOf(end);
    if (!holdsRoutes(this.#project, chain)) return matchValue(machine, chain, end);
    if (isMatch(chain.root)) return this.#log.dispatch(end, end, chain.root.args[0] ?? UNDEFINED, false);
    this.#log.use("made", end, end);
    if (end.name !== ".either") return end;
    const right = newObject(machine, end);
    defineMember(machine, right, "_tag", primitive("Right"), end);
    defineMember(machine, right, "right", end, end);
    return right;
  }
}
