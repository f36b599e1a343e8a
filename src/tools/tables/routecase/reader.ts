import type { Node } from "oxc-parser";
import type { Routes, Table } from "../../analysis/table/model.js";
import type { Evaluator } from "../../evaluation/evaluate.js";
import { type Call, type FunctionValue, isCall, unknown, type Value } from "../../evaluation/value.js";
import { closesChain } from "../../source/chain.js";
import { type Place, placeOf } from "../place.js";
import { argumentsOf, unseenCases } from "./case.js";
import { readNamed } from "./named.js";
import { isOwnReply } from "./reply.js";
import { chainOf, isMatch, readTable } from "./table.js";

/** One middleware may wrap routes at several levels, but a function that makes routes may also call itself. */
const MOST_NESTED = 5;

/** Turns evaluated source into the analyzer's model, following routes through functions and middleware. */
export class Reader {
  readonly evaluator: Evaluator;
  /** The call that each table or merge was read from: the last one of a chain. */
  readonly origins: Map<Routes<Place>, Call> = new Map();
  /** The places of every link that has been read as part of a table. A loop's link has one for each turn. */
  readonly places: Map<Node, Place[]> = new Map();
  /** Routes that mount themselves, and so stand at more places than the model shows. */
  readonly recursive: Set<Value> = new Set();
  /** The calls, such as `inner(req)`, that have been followed into the routes that they call. */
  readonly followed: Set<Node> = new Set();
  readonly #read = new Map<Value, Routes<Place> | undefined>();
  readonly #entered: FunctionValue[] = [];

  constructor(evaluator: Evaluator) {
    this.evaluator = evaluator;
  }

  /** Gives the places for the links of one table. */
  placer(): (link: Call) => Place {
    const turns = new Map<Node, number>();
    return (link) => {
      const { node } = link;
      const turn = turns.get(node) ?? 0;
      turns.set(node, turn + 1);
      const places = this.places.get(node) ?? [];
      this.places.set(node, places);
      const guarded = node.type === "CallExpression" && argumentsOf(link).guard;
      places[turn] ??= { ...placeOf(link), guard: guarded ? node.arguments.at(-2) : undefined };
      return places[turn];
    };
  }

  /** Reads within a function, unless that would never end. */
  inside<T>(fn: FunctionValue, read: () => T | undefined): T | undefined {
    const again = this.#entered.filter(({ node }) => node === fn.node);
    if (again.includes(fn) || again.length >= MOST_NESTED) {
      this.recursive.add(fn);
      return undefined;
    }
    this.#entered.push(fn);
    const result = read();
    this.#entered.pop();
    return result;
  }

  #once(value: Value, read: () => Routes<Place> | undefined): Routes<Place> | undefined {
    if (this.#read.has(value)) return this.#read.get(value);
    this.#read.set(value, undefined);
    const routes = read();
    this.#read.set(value, routes);
    if (routes && value.kind === "call" && !this.origins.has(routes)) this.origins.set(routes, value);
    return routes;
  }

  /** The table of a chain, closed or not, or of `named`. */
  table(value: Value): Routes<Place> | undefined {
    return this.#once(value, () =>
      isCall(value, "named") ? readNamed(value) : readTable(this, chainOf(value)),
    );
  }

  /** The routes behind a function that takes requests. */
  routes(value: Value | undefined): Routes<Place> | undefined {
    if (value?.kind === "function") {
      const request = unknown({ module: value.frame.module, node: value.node });
      const read = () => this.behind(value, [request], request);
      return this.inside(value, () => this.#once(value, read));
    }
    if (value?.kind !== "call") return undefined;
    const { name, receiver, args } = value;
    if (name === "merge") {
      const unseen = (): Table<Place> => ({ kind: "table", cases: [unseenCases(value)], order: "written" });
      return this.#once(value, () => ({
        kind: "merge",
        members: args.map((member) => this.routes(member) ?? unseen()),
      }));
    }
    if (name === "()") {
      // Middleware of the library, which may answer early but never changes the method or the path.
      return receiver?.kind === "call" && !receiver.receiver && args.length === 1
        ? this.routes(args[0])
        : undefined;
    }
    return closesChain(name.slice(1)) && isCall(chainOf(value).root, "router")
      ? this.table(value)
      : undefined;
  }

  /** The routes that a function hands `request` to, unless it answers early itself, as middleware may. */
  behind(fn: FunctionValue, args: readonly Value[], request: Value): Routes<Place> | undefined {
    const { nodes, frame } = this.evaluator.returns(fn, args);
    const [passing, other] = nodes
      .map((node) => ({ node, reply: this.evaluator.value(node, frame) }))
      .filter(({ reply }) => !isOwnReply(reply));
    if (!passing || other) return undefined;
    const { node, reply } = passing;
    const routes = this.#answering(reply, request);
    if (routes) this.followed.add(node.type === "AwaitExpression" ? node.argument : node);
    return routes;
  }

  /** The routes that give this reply to `request`. */
  #answering(reply: Value, request: Value): Routes<Place> | undefined {
    if (reply.kind !== "call") return undefined;
    if (reply.name === "()") return reply.args[0] === request ? this.routes(reply.receiver) : undefined;
    const { root } = chainOf(reply);
    return isMatch(root) && root.args[0] === request ? this.table(reply) : undefined;
  }
}
