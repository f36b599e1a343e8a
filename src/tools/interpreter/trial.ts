import type { Callable, Closure, Reference } from "./state/heap.js";

/**
 * A call, with unknown arguments, of something that nothing in sight calls: an export, most often.
 * What it shows is void once a real call turns up.
 */
export interface Trial {
  readonly callable: Callable;
  /** The trial in which the callable was made. */
  readonly outer: Trial | undefined;
}

/** A function or a class, with where it was made. */
export interface Made {
  readonly value: Closure | Reference;
  readonly deferred: boolean;
  readonly trial: Trial | undefined;
}

export const isOnTrial = (callable: Callable, trial: Trial | undefined): boolean =>
  trial !== undefined && (trial.callable === callable || isOnTrial(callable, trial.outer));

export const isVoid = (trial: Trial | undefined): boolean =>
  trial !== undefined && (trial.callable.called || isVoid(trial.outer));
