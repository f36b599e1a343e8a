import type { InternalReq, MissTracker } from "../http/request/internal-req.js";
import { allowedBy } from "./allow.js";
import type { ArgumentAt } from "./arguments.js";
import type { Action, Deferred, Handler } from "./case.js";
import type { Entry } from "./tree/entry.js";
import { entriesAlong, type Node } from "./tree/node.js";

/** What a route needs of its table. */
export interface RouteTable {
  /** One tree of all entries, whatever their methods. */
  readonly outline: Node;
  /** Whether a guard's rejection ends the match, as in an order-free table. */
  readonly final: boolean;
}

interface DeferredCase extends Deferred {
  /** Set where the argument in this slot is all there is to the action. */
  readonly handlerSlot?: number;
}

/** An entry with what running it needs. */
export class Route implements Entry, MissTracker {
  declare readonly index: number;
  declare readonly pattern: unknown;
  declare readonly methods: Entry["methods"];
  declare readonly parts: Entry["parts"];
  declare readonly path: Entry["path"];
  declare readonly consumed: number;
  declare readonly exact: boolean;
  declare order: number;
  /** One of the two is set. */
  declare readonly action: Action | undefined;
  declare readonly deferred: DeferredCase | undefined;
  /** Of a case without a guard: its handler, or in compiled code the slot that gives it for each request. */
  declare readonly unguarded: Handler | number | undefined;
  declare readonly table: RouteTable;

  constructor(table: RouteTable, entry: Entry, given: Action | DeferredCase, order: number) {
    const [action, deferred] = "evaluate" in given ? [undefined, given] : [given, undefined];
    const unguarded = action ? (action.guard ? undefined : action.handler) : deferred?.handlerSlot;
    Object.assign(this, entry, { order, action, deferred, unguarded, table });
  }

  actionFrom(argumentAt: ArgumentAt | undefined): Action {
    return this.action ?? (this.deferred as Deferred).evaluate(argumentAt as ArgumentAt);
  }

  allowed(req: InternalReq): string[] {
    const before = entriesAlong(this.table.outline, req.segments).filter((entry) => entry.order < this.order);
    return allowedBy(
      before.map((entry) => entry.pattern),
      req,
    );
  }
}
