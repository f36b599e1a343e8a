import type { Part } from "../../../pattern/part.js";
import { and, type Formula, not, or } from "../requests/formula.js";
import { type GuardEffect, lowerGuard, UNGUARDED } from "./lower-guard.js";
import { lowerPattern, opaque } from "./lower-pattern.js";
import type { Table } from "./model.js";
import type { Entry } from "./order.js";

/** Where a table stands in an application. */
export interface MountContext<At> {
  /** The case that hands requests to it. */
  readonly mount: Placement<At> | undefined;
  /** The parts that mounts have taken off the path. */
  readonly prefix: readonly Part[];
  /** The requests that the mounts around it let in. */
  readonly scope: Formula;
  /** The same, by method and path alone. */
  readonly outerPatterns: Formula;
}

export const ROOT: MountContext<never> = { mount: undefined, prefix: [], scope: true, outerPatterns: true };

/** One pattern of one case, at one of the places where its table is used. */
export interface Placement<At> extends Entry<At> {
  readonly table: Table<At>;
  readonly context: MountContext<At>;
  /** The requests that its pattern matches, whatever the mounts say. */
  readonly own: Formula;
  /** Those of them that the mounts let in. */
  readonly matches: Formula;
  readonly outcome: GuardEffect;
  /** The requests that it keeps from the later cases of its table. */
  readonly takes: Formula;
  /** Why it is known only in part. */
  readonly doubt: string | undefined;
}

export const placementOf = <At>(
  entry: Entry<At>,
  table: Table<At>,
  context: MountContext<At>,
): Placement<At> => {
  let doubt: string | undefined;
  const noteDoubt = (reason: string): void => {
    doubt ??= reason;
  };
  const { guard } = entry.case;
  const own = lowerPattern(entry.pattern, context.prefix.length, noteDoubt);
  const guarded = guard ? lowerGuard(guard, noteDoubt) : UNGUARDED;
  // In an order-free table no other case is tried once a guard has failed.
  const final = table.order === "specific";
  const outcome = final ? { passes: guarded.passes, stops: not(guarded.passes), denied: false } : guarded;
  const matches = and(context.scope, own);
  const answersAll = final || guard?.kind === "required";
  const reaches = answersAll ? matches : and(matches, or(outcome.passes, outcome.stops));
  const takes = entry.case.mayPassOn ? and(reaches, opaque()) : reaches;
  return {
    case: entry.case,
    pattern: entry.pattern,
    alternative: entry.alternative,
    table,
    context,
    own,
    matches,
    outcome,
    takes,
    doubt,
  };
};

/** The setting of the routes that a placement hands its requests to. */
export const contextInside = <At>(mount: Placement<At>, taken: readonly Part[]): MountContext<At> => ({
  mount,
  prefix: [...mount.context.prefix, ...taken],
  scope: and(mount.matches, mount.outcome.passes),
  outerPatterns: and(mount.context.outerPatterns, mount.own),
});
