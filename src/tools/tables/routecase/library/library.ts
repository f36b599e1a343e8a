import {
  type Api,
  type Call,
  isCall,
  primitive,
  type SourceNode,
  UNDEFINED,
  type Value,
} from "../../../evaluation/value.js";
import type { Interpreter } from "../../../interpreter/interpreter.js";
import type { Library } from "../../../interpreter/machine.js";
import { snapshot } from "../../../interpreter/snapshot.js";
import { and, type Condition, newCondition, not } from "../../../interpreter/state/condition.js";
import { Closure } from "../../../interpreter/state/heap.js";
import { defineMember, newObject } from "../../../interpreter/state/object.js";
import {
  alternativesOf,
  type Symbolic,
  symbolic,
  Trait,
  traitsOf,
} from "../../../interpreter/state/symbolic.js";
import type { Trial } from "../../../interpreter/trial.js";
import { addsCase, closesChain, isChainMethod } from "../../../source/chain.js";
import type { Project } from "../../../source/project.js";
import {
  type Builder,
  chainOf,
  type Dispatch,
  GAP,
  isMatch,
  isMiddleware,
  isRoutes,
  type Made,
  NEXT,
  OWN_REPLY,
  sourceOf,
} from "./calls.js";
import { holdsRoutes, isRouteLink } from "./subject.js";
import { matchValue } from "./value-match.js";

/** Something that the program does with routes, other than to hand them a request. */
export interface Use extends SourceNode {
  /** Routes that are `made` are an application of their own, unless they turn out to be part of another. */
  readonly kind: "served" | "escaped" | "made";
  readonly routes: Value;
  readonly path: Condition;
  readonly trial: Trial | undefined;
}

const ADAPTERS = /^(?:toFetch|lambda\.toLambda|node\.(?:serve|toNodeListener|toExpress|toFastify))$/;
/** These only describe routes. */
const DESCRIBERS = /^(?:openapi|lint|client)\./;
/** The reader calls the functions that these are given. */
const READ_LATER = /^(?:merge|mount|middleware|mapAnswer|recover|match|ts-pattern\.match)$/;
/** These hand what they are given to handlers, as a value that is unknown there. */
const HANDS_ON = /^(?:provide|setting|Filter\.of|\.default|reject)$/;
const FILTER_METHODS =
  /^\.(?:and|or|map|mapLeft|flatMap|tap|chain|chainAsync|refine|recover|orElse|required|optional|default|list)$/;
const GIVES_ANYTHING = /^(?:matchedRoute|isMatching|href|ts-pattern\.isMatching)$/;

/** What routecase's functions do, as far as it takes to learn where routes and requests go. */
export class RoutecaseLibrary implements Library {
  readonly uses: Use[] = [];
  /** Each with the use that it is, should it turn out to be no part of any routes. */
  readonly dispatches: (Dispatch & { readonly use: Use })[] = [];
  readonly builders: { readonly builder: Builder; readonly trial: Trial | undefined }[] = [];
  /** The named tables that stand under another. */
  readonly nested: Set<Value> = new Set();
  readonly #machine: Interpreter;
  readonly #project: Project;
  readonly #contents = new Map<Call, Value>();
  readonly #escaped = new Set<Call>();

  constructor(machine: Interpreter, project: Project) {
    this.#machine = machine;
    this.#project = project;
  }

  #use(kind: Use["kind"], routes: Value, { module, node }: SourceNode): Use {
    return { kind, routes, module, node, path: this.#machine.state.path, trial: this.#machine.trial };
  }

  #made(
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

  /** Arguments as the library keeps them. It calls the functions among them once requests come. */
  #kept(name: string, args: readonly Value[], site: SourceNode): Value[] {
    const machine = this.#machine;
    const callLater = (value: Value): void => {
      if (value instanceof Closure) machine.postpone(() => machine.escape(value, "lost", site));
      else if (value.kind === "object") for (const member of value.members.values()) callLater(member);
    };
    return args.map((arg, at) => {
      if (HANDS_ON.test(name)) machine.escape(arg, "lost", site);
      // The body of a reply may be large, and says nothing of routes.
      if (arg.kind === "primitive" || (at === 0 && name === "json")) return arg;
      const copy = snapshot(machine, arg, site);
      callLater(copy);
      return copy;
    });
  }

  call(callee: Api | Call, args: readonly Value[], site: SourceNode): Value {
    if (callee.kind === "call") return this.#callResult(callee, args, site);
    const machine = this.#machine;
    const { name } = callee;
    const [first = UNDEFINED, second = UNDEFINED] = args;
    if (name === "returns" || name === "documented") return second;
    if (ADAPTERS.test(name)) {
      this.uses.push(this.#use("served", first, site));
      this.#kept(name, args.slice(1), site);
      machine.state.risks++;
    }
    if (ADAPTERS.test(name) || DESCRIBERS.test(name))
      return symbolic(site, machine.state.traits | Trait.harmless);
    if (name === "mount") machine.escape(second, "lost", site);
    if (name === "under") this.nested.add(second);
    if (name === "unmatched" && !args.some((arg) => this.#isGiven(arg))) machine.state.changes.addStrayMiss();
    const opens = /^(?:router|match|ts-pattern\.match)$/.test(name);
    const made = this.#made(
      name,
      undefined,
      READ_LATER.test(name) ? args : this.#kept(name, args, site),
      site,
      opens,
    );
    if (name === "merge" || name === "named") this.uses.push(this.#use("made", made, site));
    // ts-pattern's `with` leaves its receiver as it was.
    if (name === "router" || (name === "match" && first.kind === "unknown")) {
      const builder = { last: made, closed: undefined, time: machine.state.time };
      this.builders.push({ builder, trial: machine.trial });
      Object.assign(made, { builder });
    }
    return made;
  }

  /** Whether a request is one that the running code was called with. */
  #isGiven(request: Value): boolean {
    return alternativesOf(request).every(
      ({ value }) => isCall(value, "request") || traitsOf(value) & (Trait.request | Trait.parameter),
    );
  }

  #callResult(callee: Made, args: readonly Value[], site: SourceNode): Value {
    const [first = UNDEFINED, second = UNDEFINED] = args;
    const [routes = UNDEFINED, request = UNDEFINED] = callee.args;
    const made = this.#made(
      "()",
      callee,
      isMiddleware(callee) ? args : args.map((arg) => this.#machine.state.narrow(arg)),
      site,
    );
    if (isMiddleware(callee)) this.uses.push(this.#use("made", made, site));
    else if (isRoutes(callee)) {
      this.#machine.escape(second, "lost", site);
      return this.#dispatch(made, callee, first, false);
    } else if (callee.name === "mount") {
      this.#machine.escape(first, "lost", site);
      return this.#dispatch(made, routes, args.length > 1 ? second : first, true);
    } else if (callee.name === NEXT) return this.#dispatch(made, routes, request, false);
    return made;
  }

  #dispatch(reply: Made, routes: Value, request: Value, consumes: boolean): Value {
    const { state, escapedAt, trial } = this.#machine;
    const { module, node } = reply;
    // A request that the program makes up as it starts is a trial run, and no client's.
    const idle = isCall(request, "request")
      ? state.deferredSince === 0 || (trial && !escapedAt)
      : trial && !escapedAt && this.#isGiven(request);
    const use = this.#use(
      idle ? "made" : "escaped",
      routes,
      escapedAt ?? (request.kind === "unknown" || request.kind === "call" ? request : reply),
    );
    const dispatch = { module, node, routes, request, consumes, when: state.path, use };
    if (!this.#isGiven(request) && request.kind !== "spread") state.changes.addStrayMiss();
    state.risks++;
    this.dispatches.push(dispatch);
    reply.dispatch = dispatch;
    return reply;
  }

  method(receiver: Value, name: string, args: readonly Value[], site: SourceNode): Value | undefined {
    const machine = this.#machine;
    if (receiver.kind !== "call") {
      if (name !== "with") return undefined;
      const link = this.#link(name, receiver, args, site);
      if (!isRouteLink(link, false)) return undefined;
      this.uses.push(this.#use("made", link, site));
      return link;
    }
    const { open, builder } = receiver as Made;
    if (!open || !isChainMethod(name)) {
      if (isRoutes(receiver)) return symbolic(site, machine.state.traits);
      return this.#made(`.${name}`, receiver, this.#kept(`.${name}`, args, site), site);
    }
    if (closesChain(name))
      return this.#close(this.#link(name, builder?.last ?? receiver, args, site), builder);
    if (!addsCase(name)) return receiver;
    if (builder) {
      this.#add(builder, this.#link(name, builder.last, args, site));
      return receiver;
    }
    const link = this.#link(name, receiver, args, site);
    if (this.uses.at(-1)?.routes === receiver) this.uses.splice(-1, 1, this.#use("made", link, site));
    return link;
  }

  #link(name: string, receiver: Value, args: readonly Value[], site: SourceNode): Made {
    return this.#made(
      `.${name}`,
      receiver,
      args.map((arg) => snapshot(this.#machine, arg, site)),
      site,
      !closesChain(name),
    );
  }

  #add(builder: Builder, link: Made): void {
    const { state } = this.#machine;
    if (builder.time < Math.max(state.deferredSince, state.repeatedSince)) {
      // A loop's body is gone through again for what it changes, and not for a second case.
      if (
        chainOf(builder.last).links.some(({ node }) => node === link.node) &&
        builder.time < state.repeatedSince
      )
        return;
      Object.assign(link, { path: and(state.path, state.unknownCondition(link)) });
    }
    builder.last = link;
  }

  #close(end: Made, builder: Builder | undefined): Value {
    const machine = this.#machine;
    if (builder) builder.closed = builder.last;
    const chain = chainOf(end);
    if (!holdsRoutes(this.#project, chain)) return matchValue(machine, chain, end);
    if (isMatch(chain.root)) return this.#dispatch(end, end, chain.root.args[0] ?? UNDEFINED, false);
    this.uses.push(this.#use("made", end, end));
    if (end.name !== ".either") return end;
    const right = newObject(machine, end);
    defineMember(machine, right, "_tag", primitive("Right"), end);
    defineMember(machine, right, "right", end, end);
    return right;
  }

  typeOf(call: Made): "function" | "object" | undefined {
    if (isRoutes(call) || isMiddleware(call) || /^(?:mount|flow|next\(\))$/.test(call.name))
      return "function";
    if (
      call.open ||
      OWN_REPLY.test(call.name) ||
      /^(?:path|template|param\.\w+|segment|rest|named)$/.test(call.name)
    )
      return "object";
    const isFilter = call.receiver
      ? FILTER_METHODS.test(call.name)
      : !GIVES_ANYTHING.test(call.name) && sourceOf(call) === call;
    return isFilter && call.name !== "unmatched" ? "function" : undefined;
  }

  contents(call: Made): Value {
    const { state } = this.#machine;
    let contents: Symbolic | undefined = this.#contents.get(call) as Symbolic | undefined;
    if (contents) return contents;
    const { dispatch } = sourceOf(call) as Made;
    contents = symbolic(call, state.traits | Trait.harmless);
    if (dispatch) {
      dispatch.missed ??= newCondition(call, Trait.varies);
      const ifMissed = (value: Value): Symbolic =>
        state.choose(
          [
            { when: dispatch.missed as Condition, value },
            { when: not(dispatch.missed as Condition), value: symbolic(call, Trait.varies) },
          ],
          call,
        ) as Symbolic;
      const status = primitive(404);
      const rejection: Value = { kind: "object", members: new Map([["status", status]]), keys: new Map() };
      contents.members = new Map([
        ["status", ifMissed(status)],
        ["rejection", ifMissed(rejection)],
      ]);
    }
    this.#contents.set(call, contents);
    return contents;
  }

  escape(call: Made, site: SourceNode): number {
    const machine = this.#machine;
    const source = sourceOf(call);
    if (source !== call) return machine.escape(source, "lost", site);
    if (call.dispatch || call.name === "unmatched" || isCall(call.receiver, "node.files")) return Trait.miss;
    if (this.#escaped.has(call)) return 0;
    this.#escaped.add(call);
    if (isRoutes(call)) this.uses.push(this.#use("escaped", call, site));
    else if (call.builder) call.builder.last = this.#made(GAP, call.builder.last, [], site, true);
    else if (call.name === NEXT) {
      const entry = machine.state.path;
      machine.state.path = and(entry, machine.state.unknownCondition(site));
      this.#callResult(call, [], site);
      machine.state.path = entry;
      return Trait.miss;
    } else if (call.name === "mount" || call.name === "flow" || isMiddleware(call)) {
      for (const arg of call.args) machine.escape(arg, "lost", site);
    }
    return 0;
  }
}
