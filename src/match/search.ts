import type { Verdict } from "../filter/verdict.js";
import { better, type Rejection } from "../http/rejection.js";
import { isPromise } from "../http/reply.js";
import type { Incoming } from "../http/req.js";
import { REFUSED } from "../pattern/codec.js";
import { CONSUMED } from "../pattern/subject.js";
import {
  type Action,
  enter,
  type Handler,
  joined,
  judge,
  nonExhaustive,
  type Pick,
  remembering,
} from "./case.js";
import { readPattern } from "./read-pattern.js";
import type { Route } from "./route.js";

/** One request's way through the candidates that the tree left. */
export class Search {
  declare readonly req: Incoming;
  declare readonly outer: unknown;
  declare readonly candidates: readonly Route[];
  declare pick: Pick | undefined;
  declare tried: number;
  declare refused: Rejection | undefined;

  constructor(req: Incoming, outer: unknown, candidates: readonly Route[], pick: Pick | undefined) {
    this.req = req;
    this.outer = outer;
    this.candidates = candidates;
    this.pick = pick;
    this.tried = 0;
    this.refused = undefined;
  }

  /** Tries the candidates that are left. The values and the action of the first may be known already. */
  next(firstValues?: unknown, firstAction?: Action): unknown {
    const req = this.req;
    for (let known = firstAction; this.tried < this.candidates.length; known = undefined) {
      const route = this.candidates[this.tried++] as Route;
      const values = known ? firstValues : readPattern(route.pattern, req);
      if (values === REFUSED) continue;
      const consumed = known ? route.consumed : req[1][CONSUMED];
      const { guard, handler } = known ?? route.actionFrom(this.pick);
      const verdict = guard && judge(guard, req, values);
      if (isPromise(verdict)) {
        this.evaluateTheRest();
        return verdict.then((settled) =>
          this.passesOver(route, settled) ? this.next() : this.end(route, handler, consumed, values, settled),
        );
      }
      if (!this.passesOver(route, verdict)) return this.end(route, handler, consumed, values, verdict);
    }
    return nonExhaustive(req);
  }

  passesOver(route: Route, verdict: Verdict | undefined): boolean {
    if (verdict?._tag !== "Left" || verdict.final || route.table.final) return false;
    this.refused = better(this.refused, verdict.left);
    return true;
  }

  end(
    route: Route,
    handler: Handler,
    consumed: number,
    values: unknown,
    verdict: Verdict | undefined,
  ): unknown {
    if (verdict?._tag === "Left") return verdict.left;
    enter(this.req, route, consumed, this.refused);
    return handler(verdict ? joined(values, verdict.right) : values, this.req, this.outer);
  }

  /** As written, later cases are evaluated before anything is awaited, and see variables as they are now. */
  evaluateTheRest(): void {
    const pick = this.pick;
    if (!pick) return;
    this.pick = remembering(pick);
    for (const route of this.candidates.slice(this.tried)) route.actionFrom(this.pick);
  }
}
