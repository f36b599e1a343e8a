import { isCall, type SourceNode, type Value } from "../../../evaluation/value.js";
import type { Interpreter } from "../../../interpreter/interpreter.js";
import type { Condition } from "../../../interpreter/state/condition.js";
import { alternativesOf, Trait, traitsOf } from "../../../interpreter/state/symbolic.js";
import type { Trial } from "../../../interpreter/trial.js";
import type { Builder, Dispatch, Made } from "./calls.js";

/** Something that the program does with routes, other than to hand them its own request. */
export interface Use extends SourceNode {
  /** Routes that are `made` are an application of their own, unless they turn out to be part of another. */
  readonly kind: "served" | "escaped" | "made";
  readonly routes: Value;
  readonly path: Condition;
  readonly trial: Trial | undefined;
}

/** Whether a request is one that the running code was called with, or has just made. */
export const isGiven = (request: Value): boolean =>
  alternativesOf(request).every(
    ({ value }) => isCall(value, "request") || traitsOf(value) & (Trait.request | Trait.parameter),
  );

/** What a program does with routes and requests, in order. */
export class Log {
  readonly uses: Use[] = [];
  /** Each with the use that it is, should it turn out to be no part of any routes. */
  readonly dispatches: (Dispatch & { readonly use: Use })[] = [];
  readonly builders: { readonly builder: Builder; readonly trial: Trial | undefined }[] = [];
  /** The named tables that stand under another. */
  readonly nested: Set<Value> = new Set();
  readonly #machine: Interpreter;

  constructor(machine: Interpreter) {
    this.#machine = machine;
  }

  /** A call of the library, as it is made now. */
  call(
    name: string,
    receiver: Value | undefined,
    args: readonly Value[],
    site: SourceNode,
    open = false,
  ): Made {
    return {
      kind: "call",
      name,
      receiver,
      args,
      module: site.module,
      node: site.node,
      path: this.#machine.state.path,
      open,
    };
  }

  #useOf(kind: Use["kind"], routes: Value, { module, node }: SourceNode): Use {
    return { kind, routes, module, node, path: this.#machine.state.path, trial: this.#machine.trial };
  }

  use(kind: Use["kind"], routes: Value, site: SourceNode): void {
    this.uses.push(this.#useOf(kind, routes, site));
  }

  /** Makes `reply` the answer of these routes to a request. */
  dispatch(reply: Made, routes: Value, request: Value, consumes: boolean): Value {
    const { state, escapedAt, trial } = this.#machine;
    const tried = trial !== undefined && !escapedAt;
    // A request that the program makes up as it starts is no client's.
    const idle = isCall(request, "request") ? state.deferredSince === 0 || tried : tried && isGiven(request);
    const site = escapedAt ?? (request.kind === "unknown" || request.kind === "call" ? request : reply);
    const use = this.#useOf(idle ? "made" : "escaped", routes, site);
    const dispatch = {
      module: reply.module,
      node: reply.node,
      routes,
      request,
      consumes,
      when: state.path,
      use,
    };
    if (!isGiven(request)) state.changes.addStrayMiss();
    state.risks++;
    this.dispatches.push(dispatch);
    reply.dispatch = dispatch;
    return reply;
  }
}
