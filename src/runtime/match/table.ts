import { MATCHED, MalformedPath, TEXT } from "../../pattern/subject.js";
import { keepContext } from "../http/reply/bare-chunks.js";
import type { InternalReq } from "../http/request/internal-req.js";
import type { ArgumentAt } from "./arguments.js";
import { CandidateRun } from "./candidates.js";
import { type Action, caseOf, type Deferred, enter, type Handler } from "./case.js";
import { Route, type RouteTable } from "./route.js";
import type { Entry } from "./tree/entry.js";
import { type Node, treeOf } from "./tree/node.js";
import { Tree } from "./tree/tree.js";

/** Cases built into a decision tree. It answers as an inline `match` of them would. */
export class Table implements RouteTable {
  declare readonly routes: readonly Route[];
  declare readonly tree: Tree;
  declare readonly final: boolean;
  #outline: Node | undefined;

  /** `entries` come in the order of trying; `actions` by the index of the case. */
  constructor(entries: readonly Entry[], actions: readonly (Action | Deferred)[], final = false) {
    this.routes = entries.map(
      (entry, order) => new Route(this, entry, actions[entry.index] as Action, order),
    );
    this.tree = new Tree(this.routes);
    this.final = final;
  }

  get outline(): Node {
    this.#outline ??= treeOf(this.routes);
    return this.#outline;
  }

  dispatch(req: InternalReq, outer: unknown, argumentAt?: ArgumentAt): unknown {
    const path = req[1];
    const text = path[TEXT];
    if (text === undefined) throw new MalformedPath();
    const values = this.tree.walk(req[0], text, text.length);
    const candidates = this.tree.leaf.candidates as readonly Route[];
    if (values === undefined) return new CandidateRun(req, outer, candidates, argumentAt).next();
    const route = candidates[0] as Route;
    const { unguarded } = route;
    if (unguarded === undefined) {
      return new CandidateRun(req, outer, candidates, argumentAt).next(values, route.actionFrom(argumentAt));
    }
    const handler = typeof unguarded === "number" ? (argumentAt as ArgumentAt)(unguarded) : unguarded;
    // Throws as the chain would have.
    if (typeof handler !== "function") caseOf([[], handler]);
    path[MATCHED] = route.path ?? path[MATCHED] ?? null;
    enter(req, route, route.consumed, undefined);
    return keepContext((handler as Handler)(values, req, outer), req);
  }
}
