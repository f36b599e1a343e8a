import type { ArgumentAt } from "../arguments.js";
import {
  type Action,
  caseOf,
  type Deferred,
  type Guard,
  type Handler,
  sharedBy,
  takingRequest,
} from "../case.js";

/** Where compiled code finds the handler of one case, and before it the guard if there is one. */
export class DeferredAction implements Deferred {
  declare readonly last: number;
  declare readonly guarded: boolean;
  /** Whether the handler takes the request first, as those of `when` and `otherwise` do. */
  declare readonly bare: boolean;
  declare readonly patterns: readonly unknown[];
  declare readonly handlerSlot: number | undefined;

  constructor(last: number, guarded: boolean, bare: boolean, patterns: readonly unknown[]) {
    this.last = last;
    this.guarded = guarded;
    this.bare = bare;
    this.patterns = patterns;
    this.handlerSlot = guarded || bare || patterns.length > 1 ? undefined : last;
  }

  evaluate(argumentAt: ArgumentAt): Action {
    const guard = this.guarded ? argumentAt(this.last - 1) : undefined;
    const handler = argumentAt(this.last);
    // Throws as the chain would have. A guard that is missing must not leave its case open.
    if (typeof handler !== "function" || (this.guarded && typeof guard !== "function")) {
      caseOf([[], undefined, handler]);
    }
    return {
      guard: guard as Guard,
      handler: (this.bare
        ? takingRequest(handler, guard)
        : sharedBy(this.patterns, handler as Handler)) as Handler,
    };
  }
}
