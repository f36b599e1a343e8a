import type { Verdict } from "../filter/verdict.js";
import { better, type Rejection } from "../http/rejection.js";
import { isPromise } from "../http/reply.js";
import type { Incoming, Trail } from "../http/req.js";
import { REFUSED } from "../pattern/codec.js";
import { CONSUMED, MalformedPath, TEXT } from "../pattern/subject.js";
import { allowedBy } from "./allow.js";
import { type Guard, type Handler, joined, judge } from "./case.js";
import { nonExhaustive } from "./expression.js";
import { readPattern } from "./read-pattern.js";
import type { Entry } from "./tree/entry.js";
import { type Leaf, leavesAlong, type Node, treeOf } from "./tree/node.js";
import type { Reader } from "./tree/reader.js";
import { Tree } from "./tree/tree.js";

/** Gives a guard or a handler by its number. In compiled code this is what evaluates its expression. */
export type Pick = (slot: number) => unknown;

/** Where a case's guard (-1 for none) and handler are picked from. */
export interface Slots {
  readonly guard: number;
  readonly handler: number;
}

/** An entry with what running it needs. */
export class Route implements Entry, Trail {
  declare readonly index: number;
  declare readonly pattern: unknown;
  declare readonly methods: Entry["methods"];
  declare readonly parts: Entry["parts"];
  declare readonly consumed: number;
  declare readonly exact: boolean;
  declare order: number;
  declare readonly guard: number;
  declare readonly handler: number;
  declare readonly table: Table;

  constructor(table: Table, entry: Entry, { guard, handler }: Slots, order: number) {
    Object.assign(this, entry, { order, guard, handler, table });
  }

  allowed(req: Incoming): string[] {
    const before = leavesAlong(this.table.outline, req.segments).filter(
      ({ entry }) => entry.order < this.order,
    );
    return allowedBy(
      before.map(({ entry }) => entry.pattern),
      req,
    );
  }
}

/** Cases built into one decision tree for each method. It answers as an inline `match` of them would. */
export class Table {
  declare readonly routes: readonly Route[];
  declare readonly get: Tree;
  declare readonly trees: ReadonlyMap<string, Tree>;
  /** For a method that no case names. */
  declare readonly other: Tree;
  /** Whether a guard's rejection ends the match, as in an order-free table. */
  declare readonly final: boolean;
  #outline: Node | undefined;

  /** `entries` come in the order of trying; `slots` by the index of the case. */
  constructor(entries: readonly Entry[], slots: readonly Slots[], final = false) {
    const routes = entries.map((entry, order) => new Route(this, entry, slots[entry.index] as Slots, order));
    const shapes = new Map<string, Reader>();
    const treeFor = (name?: string): Tree =>
      new Tree(
        routes.filter(({ methods }) => !methods || methods.includes(name as string)),
        shapes,
      );
    this.routes = routes;
    this.other = treeFor();
    this.trees = new Map(
      [...new Set(routes.flatMap(({ methods }) => methods ?? []))].map((name) => [name, treeFor(name)]),
    );
    this.get = this.trees.get("GET") ?? this.other;
    this.final = final;
  }

  /** One tree of all entries, whatever their methods. */
  get outline(): Node {
    this.#outline ??= treeOf(this.routes);
    return this.#outline;
  }

  treeFor(method: string): Tree {
    return method === "GET" ? this.get : (this.trees.get(method) ?? this.other);
  }

  dispatch(req: Incoming, pick: Pick, outer?: unknown): unknown {
    const text = req[1][TEXT];
    if (text === undefined) throw new MalformedPath();
    const tree = this.treeFor(req[0]);
    const values = tree.walk(text, text.length, true);
    if (values === undefined) return nonExhaustive(req);
    const leaf = tree.leaf as Leaf;
    const route = leaf.entry as Route;
    if (leaf.sure && route.guard < 0)
      return enter(route, route.consumed, values, req, pick, outer, undefined);
    return this.search(
      leaf.candidates as Route[],
      0,
      leaf.sure ? values : REFUSED,
      req,
      pick,
      outer,
      undefined,
    );
  }

  /** Tries `candidates` from `from` on. `known` holds the values of the first, if the walk has them. */
  search(
    candidates: readonly Route[],
    from: number,
    known: unknown,
    req: Incoming,
    pick: Pick,
    outer: unknown,
    earlier: Rejection | undefined,
  ): unknown {
    let refused = earlier;
    for (let at = from; at < candidates.length; at++) {
      const route = candidates[at] as Route;
      const walked = at === from && known !== REFUSED;
      const values = walked ? known : readPattern(route.pattern, req);
      if (values === REFUSED) continue;
      const consumed = walked ? route.consumed : req[1][CONSUMED];
      if (route.guard < 0) return enter(route, consumed, values, req, pick, outer, refused);
      const verdict = judge(pick(route.guard) as Guard, req, values);
      if (isPromise(verdict) || verdict._tag === "Right" || verdict.final || this.final) {
        const settle = (settled: Verdict): unknown => {
          if (settled._tag === "Right") {
            return enter(route, consumed, joined(values, settled.right), req, pick, outer, refused);
          }
          if (settled.final || this.final) return settled.left;
          return this.search(candidates, at + 1, REFUSED, req, pick, outer, better(refused, settled.left));
        };
        return isPromise(verdict) ? verdict.then(settle) : settle(verdict);
      }
      refused = better(refused, verdict.left);
    }
    return nonExhaustive(req);
  }
}

const enter = (
  route: Route,
  consumed: number,
  values: unknown,
  req: Incoming,
  pick: Pick,
  outer: unknown,
  refused: Rejection | undefined,
): unknown => {
  req[1][CONSUMED] = consumed;
  req.trail = route;
  req.refused = refused;
  return (pick(route.handler) as Handler)(values, req, outer);
};
