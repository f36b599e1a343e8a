import { REFUSED } from "../../pattern/codec.js";
import type { Values } from "../../pattern/extract.js";
import { CONSUMED, MATCHED, type Matched } from "../../pattern/subject.js";
import type { FilterResult } from "../filter/algebra/result.js";
import { isLeft, isPromise, isRight } from "../fp.js";
import { better, type Rejection } from "../http/rejection.js";
import { keepContext } from "../http/reply/bare-chunks.js";
import type { InternalReq } from "../http/request/internal-req.js";
import { type ArgumentAt, remembering } from "./arguments.js";
import { type Action, enter, type Handler, joined, judge, nonExhaustive, replyFor } from "./case.js";
import { readPattern } from "./read-pattern.js";
import type { Route } from "./route.js";

/** One request's way through the candidates that the tree left. */
export class CandidateRun {
  declare readonly req: InternalReq;
  declare readonly outer: unknown;
  declare readonly candidates: readonly Route[];
  /** The route that stands unless a case with a path wins. */
  declare readonly before: Matched;
  declare argumentAt: ArgumentAt | undefined;
  declare tried: number;
  declare refused: Rejection | undefined;

  constructor(
    req: InternalReq,
    outer: unknown,
    candidates: readonly Route[],
    argumentAt: ArgumentAt | undefined,
  ) {
    this.req = req;
    this.outer = outer;
    this.candidates = candidates;
    this.before = req[1][MATCHED] ?? null;
    this.argumentAt = argumentAt;
    this.tried = 0;
    this.refused = undefined;
  }

  /** Tries the candidates that are left. The values and the action of the first may be known already. */
  next(firstValues?: unknown, firstAction?: Action): unknown {
    const req = this.req;
    for (let known = firstAction; this.tried < this.candidates.length; known = undefined) {
      const route = this.candidates[this.tried++] as Route;
      req[1][MATCHED] = (known && route.path) ?? this.before;
      const values = known ? firstValues : readPattern(route.pattern, req);
      if (values === REFUSED) continue;
      const consumed = known ? route.consumed : req[1][CONSUMED];
      const { guard, handler } = known ?? route.actionFrom(this.argumentAt);
      // Values from the tree are made for this request alone, so one more can be added to them.
      const only = known && guard?.only;
      if (known && guard?.testThen)
        return guard.testThen(req, this.later(route, handler, consumed, values, only));
      const decided = guard && judge(guard, req, values, this.outer);
      if (isPromise(decided)) return decided.then(this.later(route, handler, consumed, values, only));
      if (!this.passesOver(route, decided)) return this.end(route, handler, consumed, values, decided, only);
    }
    return nonExhaustive(req);
  }

  /** What goes on once a guard has decided. */
  later(
    route: Route,
    handler: Handler,
    consumed: number,
    values: unknown,
    only: string | undefined,
  ): (decided: FilterResult) => unknown {
    this.evaluateTheRest();
    return (decided) =>
      this.passesOver(route, decided)
        ? this.next()
        : this.end(route, handler, consumed, values, decided, only);
  }

  passesOver(route: Route, decided: FilterResult | undefined): boolean {
    if (!decided || isRight(decided) || decided.final || route.table.final) return false;
    this.refused = better(this.refused, decided.left);
    return true;
  }

  end(
    route: Route,
    handler: Handler,
    consumed: number,
    values: unknown,
    decided: FilterResult | undefined,
    only: string | undefined,
  ): unknown {
    if (decided && isLeft(decided)) return replyFor(decided.left);
    enter(this.req, route, consumed, this.refused);
    let all = values;
    if (decided && only !== undefined && !(only in (values as Values))) {
      (values as Values)[only] = (decided.right as Values)[only];
    } else if (decided) all = joined(values, decided.right, this.req);
    return keepContext(handler(all, this.req, this.outer), this.req);
  }

  /** As written, later cases are evaluated before anything is awaited, and see variables as they are now. */
  evaluateTheRest(): void {
    const argumentAt = this.argumentAt;
    if (!argumentAt) return;
    for (let at = this.tried; at < this.candidates.length; at++) {
      const route = this.candidates[at] as Route;
      // Most cases are constant, and then nothing need be remembered.
      if (route.action !== undefined) continue;
      if (this.argumentAt === argumentAt) this.argumentAt = remembering(argumentAt);
      route.actionFrom(this.argumentAt);
    }
  }
}
