import { REFUSED } from "../../pattern/codec.js";
import { Parts } from "../../pattern/path.js";
import { CONSUMED, MATCHED, type Matched } from "../../pattern/subject.js";
import type { FilterResult } from "../filter/algebra/result.js";
import { isLeft, isPromise } from "../fp.js";
import { better, type Rejection } from "../http/rejection.js";
import { keepContext } from "../http/reply/bare-chunks.js";
import type { InternalReq, MissTracker } from "../http/request/internal-req.js";
import { allowedBy } from "./allow.js";
import {
  type Case,
  caseOf,
  enter,
  type Handler,
  joined,
  judge,
  nonExhaustive,
  replyFor,
  takingRequest,
} from "./case.js";
import { ANYTHING, readPattern } from "./read-pattern.js";

/** One evaluation of `match(req)`: each case is tried as it is written. */
export class Expression implements MissTracker {
  declare readonly req: InternalReq;
  declare readonly segments: readonly string[];
  /** The route that stands unless a case with a path wins: a handler may hold a `match` of its own. */
  declare readonly before: Matched;
  declare done: boolean;
  declare result: unknown;
  /** Set once a guard is async. Later cases queue behind it. */
  declare waiting: Promise<void> | undefined;
  declare refused: Rejection | undefined;
  /** The patterns that missed but might have matched the path. */
  declare missed: unknown[] | undefined;

  constructor(req: InternalReq) {
    this.req = req;
    this.segments = req.segments;
    this.before = req[1][MATCHED] ?? null;
    this.done = false;
    this.result = undefined;
    this.waiting = undefined;
    this.refused = undefined;
    this.missed = undefined;
  }

  with(...args: unknown[]): this {
    if (this.done) return this;
    // Nearly every case ends here.
    const path = (args[0] as unknown[] | undefined)?.[1];
    if (path instanceof Parts && typeof args[1] === "function" && path.excludes(this.segments)) return this;
    return this.add(...args);
  }

  /** Apart from `with`, which then needs no list of its arguments. */
  add(...args: unknown[]): this {
    const written = caseOf(args);
    this.waiting = this.waiting ? this.waiting.then(() => this.attempt(written)) : this.attempt(written);
    // If a later argument throws, the chain is never closed and nothing else would handle this.
    this.waiting?.catch(() => {});
    return this;
  }

  attempt({ patterns, guard, handler }: Case): Promise<void> | undefined {
    if (this.done) return undefined;
    const req = this.req;
    for (const pattern of patterns) {
      req[1][MATCHED] = this.before;
      const values = readPattern(pattern, req);
      if (values === REFUSED) {
        this.missed ??= [];
        this.missed.push(pattern);
        continue;
      }
      const consumed = req[1][CONSUMED];
      const decided = guard && judge(guard, req, values);
      if (!isPromise(decided)) return this.settle(handler, consumed, values, decided);
      return decided.then((settled) => this.settle(handler, consumed, values, settled));
    }
    return undefined;
  }

  settle(handler: Handler, consumed: number, values: unknown, decided: FilterResult | undefined): undefined {
    if (decided && isLeft(decided)) {
      this.done = decided.final === true;
      this.result = replyFor(decided.left);
      this.refused = better(this.refused, decided.left);
      return;
    }
    enter(this.req, this, consumed, this.refused);
    this.done = true;
    this.result = keepContext(
      handler(decided ? joined(values, decided.right, this.req) : values, this.req),
      this.req,
    );
  }

  allowed(req: InternalReq): string[] {
    return allowedBy(this.missed ?? [], req);
  }

  when(guard: unknown, handler: unknown): this {
    return this.with(ANYTHING, guard, takingRequest(handler, guard));
  }

  otherwise(handler: unknown): unknown {
    return this.with(ANYTHING, takingRequest(handler)).run();
  }

  exhaustive(unexpected: unknown = nonExhaustive): unknown {
    return this.done && !this.waiting ? this.result : this.otherwise(unexpected);
  }

  run(): unknown {
    const outcome = (): unknown => (this.done ? this.result : nonExhaustive(this.req));
    return this.waiting ? this.waiting.then(outcome) : outcome();
  }

  returnType(): this {
    return this;
  }

  narrow(): this {
    return this;
  }
}
