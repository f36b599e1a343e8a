import type { Rejection } from "../http/rejection.js";
import type { Incoming, Trail } from "../http/req.js";
import { CONSUMED } from "../pattern/subject.js";
import { allowedBy } from "./allow.js";
import type { Action } from "./case.js";
import type { Entry } from "./tree/entry.js";
import { leavesAlong, type Node } from "./tree/node.js";

/** What a route needs of its table. */
export interface Home {
  /** One tree of all entries, whatever their methods. */
  readonly outline: Node;
  /** Whether a guard's rejection ends the match, as in an order-free table. */
  readonly final: boolean;
}

/** Evaluates the action of the case with this index, where its route holds none. */
export type Evaluate = (index: number) => Action;

/** An entry with what running it needs. */
export class Route implements Entry, Trail {
  declare readonly index: number;
  declare readonly pattern: unknown;
  declare readonly methods: Entry["methods"];
  declare readonly parts: Entry["parts"];
  declare readonly consumed: number;
  declare readonly exact: boolean;
  declare order: number;
  /** `undefined` in compiled code, for a case whose guard or handler is evaluated anew for each request. */
  declare readonly action: Action | undefined;
  declare readonly table: Home;

  constructor(table: Home, entry: Entry, action: Action | undefined, order: number) {
    Object.assign(this, entry, { order, action, table });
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

  /** Leaves on the request what `mount` and `unmatched` read, just before this route's handler runs. */
  mark(req: Incoming, consumed: number, refused: Rejection | undefined): void {
    req[1][CONSUMED] = consumed;
    req.trail = this;
    req.refused = refused;
  }
}
