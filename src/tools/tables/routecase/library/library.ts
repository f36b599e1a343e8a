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
import { and, newCondition, not } from "../../../interpreter/state/condition.js";
import { Closure } from "../../../interpreter/state/heap.js";
import { type Symbolic, symbolic, Trait } from "../../../interpreter/state/symbolic.js";
import { isChainMethod } from "../../../source/chain.js";
import type { Project } from "../../../source/project.js";
import { COMBINATORS, GAP, isMiddleware, isRoutes, type Made, NEXT, OWN_REPLY, sourceOf } from "./calls.js";
import { Chains } from "./chains.js";
import { isGiven, Log } from "./log.js";

const ADAPTERS = /^(?:toFetch|lambda\.toLambda|node\.(?:serve|toNodeListener|toExpress|toFastify))$/;
/** These only describe routes. */
const DESCRIBERS = /^(?:openapi|lint|client)\./;
/** The reader calls the functions that these are given. */
const READ_LATER = /^(?:merge|mount|middleware|mapAnswer|recover|match|ts-pattern\.match)$/;
/** These hand what they are given to handlers, as a value that is unknown there. */
const HANDS_ON = /^(?:provide|setting|Filter\.of|\.default|reject)$/;
const GIVES_ANYTHING = /^(?:matchedRoute|isMatching|href|ts-pattern\.isMatching|unmatched)$/;

const isPlain = (arg: Value): boolean => arg.kind === "primitive" || arg.kind === "call";

/** What routecase's functions do, as far as it takes to learn where routes and requests go. */
export class RoutecaseLibrary implements Library {
  readonly log: Log;
  readonly #machine: Interpreter;
  readonly #chains: Chains;
  readonly #contents = new Map<Call, Symbolic>();
  readonly #escaped = new Set<Call>();

  constructor(machine: Interpreter, project: Project) {
    this.#machine = machine;
    this.log = new Log(machine);
    this.#chains = new Chains(machine, this.log, project);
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
      if (at === 0 && name === "json") return arg;
      const copy = snapshot(machine, arg, site);
      callLater(copy);
      return copy;
    });
  }

  call(callee: Api | Call, args: readonly Value[], site: SourceNode): Value {
    if (callee.kind === "call") return this.#callResult(callee, args, site);
    const { name } = callee;
    const { log } = this;
    // Most calls of a large table end here.
    if ((name === "path" || name.startsWith("param.")) && args.every(isPlain))
      return log.call(name, undefined, args, site);
    const machine = this.#machine;
    const [first = UNDEFINED, second = UNDEFINED] = args;
    if (name === "merge" || name === "mount") machine.effort.renew();
    if (name === "returns" || name === "documented") return second;
    if (ADAPTERS.test(name)) {
      log.use("served", first, site);
      this.#kept(name, args.slice(1), site);
      machine.state.risks++;
    }
    if (ADAPTERS.test(name) || DESCRIBERS.test(name))
      return symbolic(site, machine.state.traits | Trait.harmless);
    if (name === "mount") machine.escape(second, "lost", site);
    if (name === "under") log.nested.add(second);
    if (name === "unmatched" && !args.some(isGiven)) machine.state.changes.addStrayMiss();
    const opens = /^(?:router|match|ts-pattern\.match)$/.test(name);
    const made = log.call(
      name,
      undefined,
      READ_LATER.test(name) ? args : this.#kept(name, args, site),
      site,
      opens,
    );
    if (name === "merge" || name === "named") log.use("made", made, site);
    // ts-pattern's `with` leaves its receiver as it was.
    if (name === "router" || (name === "match" && first.kind === "unknown")) {
      const builder = { last: made, closed: undefined, time: machine.state.time };
      log.builders.push({ builder, trial: machine.trial });
      Object.assign(made, { builder });
    }
    return made;
  }

  #callResult(callee: Made, args: readonly Value[], site: SourceNode): Value {
    const { log } = this;
    // Unknown arguments may be a request.
    const [first = UNDEFINED, second = first] = args.map((arg) =>
      arg.kind === "spread" ? ({ ...arg, kind: "unknown" } as Value) : arg,
    );
    const [routes = UNDEFINED, request = UNDEFINED] = callee.args;
    const made = log.call("()", callee, args, site);
    if (isMiddleware(callee)) log.use("made", made, site);
    else if (isRoutes(callee)) {
      this.#machine.escape(args[1] ?? UNDEFINED, "lost", site);
      return log.dispatch(made, callee, first, false);
    } else if (callee.name === "mount") {
      this.#machine.escape(first, "lost", site);
      return log.dispatch(made, routes, second, true);
    } else if (callee.name === NEXT) return log.dispatch(made, routes, request, false);
    return made;
  }

  method(receiver: Value, name: string, args: readonly Value[], site: SourceNode): Value | undefined {
    if (receiver.kind !== "call")
      return name === "with" ? this.#chains.start(receiver, args, site) : undefined;
    if ((receiver as Made).open && isChainMethod(name))
      return this.#chains.extend(receiver, name, args, site);
    if (isRoutes(receiver)) return symbolic(site, this.#machine.state.traits);
    return this.log.call(`.${name}`, receiver, this.#kept(`.${name}`, args, site), site);
  }

  typeOf(call: Made): "function" | "object" | undefined {
    const { name, receiver } = call;
    if (isRoutes(call) || isMiddleware(call) || name === "mount" || name === "flow" || name === NEXT)
      return "function";
    if (call.open || OWN_REPLY.test(name) || /^(?:path|template|param\.\w+|segment|rest|named)$/.test(name))
      return "object";
    const isFilter = receiver
      ? COMBINATORS.test(name.slice(1))
      : !GIVES_ANYTHING.test(name) && sourceOf(call) === call;
    return isFilter ? "function" : undefined;
  }

  contents(call: Made): Value {
    const { state } = this.#machine;
    let contents = this.#contents.get(call);
    if (contents) return contents;
    contents = symbolic(call, state.traits | Trait.harmless);
    this.#contents.set(call, contents);
    const { dispatch } = sourceOf(call) as Made;
    if (!dispatch) return contents;
    // So that it shows whether a function that looks at an answer lets a miss through.
    const missed = dispatch.missed ?? newCondition(call, Trait.varies);
    dispatch.missed = missed;
    const ifMissed = (value: Value): Symbolic =>
      state.choose(
        [
          { when: missed, value },
          { when: not(missed), value: symbolic(call, Trait.varies) },
        ],
        call,
      ) as Symbolic;
    const status = primitive(404);
    const rejection: Value = { kind: "object", members: new Map([["status", status]]), keys: new Map() };
    contents.members = new Map([
      ["status", ifMissed(status)],
      ["rejection", ifMissed(rejection)],
    ]);
    return contents;
  }

  escape(call: Made, site: SourceNode): number {
    const machine = this.#machine;
    const source = sourceOf(call);
    if (source !== call) return machine.escape(source, "lost", site);
    if (call.dispatch || call.name === "unmatched" || isCall(call.receiver, "node.files")) return Trait.miss;
    if (this.#escaped.has(call)) return 0;
    this.#escaped.add(call);
    if (isRoutes(call)) this.log.use("escaped", call, site);
    else if (call.builder) call.builder.last = this.log.call(GAP, call.builder.last, [], site, true);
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
