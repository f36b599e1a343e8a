import type { Node } from "oxc-parser";
import type { SourceNode } from "../evaluation/value.js";
import type { Module } from "../source/module.js";
import { conditionsMade, limitWork, Overrun } from "./state/condition.js";

/** In steps: the expressions gone through, and the nodes of conditions made. */
const AT_START = 100_000;
const FOR_ROUTES = 3000;
const FOR_OTHER_CODE = 1000;
/** Past this many steps a program counts as large, and only code with routes has its calls followed. */
const LARGE = 150_000;
/** Past this many, code with routes is also run only once with unknown arguments. */
const HUGE = 600_000;
/** A function that goes this far past its allowance by itself is given up. */
const OVERRUN = 20_000;
const OTHER_OVERRUN = 2000;

/**
 * Keeps the work linear in the size of the program. A call for which no steps are left counts as one of unknown
 * code, so nothing is assumed of it. Steps are counted, so the verdict is the same on every machine.
 */
export class Effort {
  /** The modules that import the library, at any remove. */
  readonly routing: ReadonlySet<Module>;
  steps = 0;
  /** The step at which the present allowance ends. */
  limit = AT_START;
  readonly #conditions = conditionsMade();
  readonly #runs = new Map<Node, number>();

  constructor(routing: ReadonlySet<Module>) {
    this.routing = routing;
  }

  get spent(): number {
    return this.steps + conditionsMade() - this.#conditions;
  }

  get isLarge(): boolean {
    return this.spent > LARGE;
  }

  get isLeft(): boolean {
    return this.spent < this.limit;
  }

  /** Lets deferred code take one more step. @throws Overrun */
  check(forRoutes: boolean): void {
    const left = this.limit + (forRoutes ? OVERRUN : OTHER_OVERRUN) - this.spent;
    if (left < 0) throw new Overrun();
    limitWork(left);
  }

  /** Starts the allowance of a statement at the top of a module, or of deferred code. */
  allow(module: Module, atStart: boolean): void {
    const other = this.isLarge && !atStart ? 0 : FOR_OTHER_CODE;
    this.limit = this.spent + (this.routing.has(module) ? (atStart ? AT_START : FOR_ROUTES) : other);
  }

  /** Code that is building routes may go on. */
  renew(): void {
    this.limit = Math.max(this.limit, this.spent + FOR_ROUTES);
  }

  /** Whether to run a function with unknown arguments once more. One that is made again and again is not. */
  admits({ module, node }: SourceNode): boolean {
    const runs = this.#runs.get(node) ?? 0;
    this.#runs.set(node, runs + 1);
    return runs < (this.routing.has(module) && this.spent < HUGE ? 200 : this.isLarge ? 1 : 8);
  }
}
