import type { Part } from "../../../pattern/part.js";
import { and, type Formula, or } from "../requests/formula.js";
import { type GuardEffect, stopping, UNGUARDED } from "./effect.js";
import type { Guard } from "./guard.js";
import { lowerGuard } from "./lower-guard.js";
import { type Doubt, lowerPattern } from "./lower-pattern.js";
import type { Table } from "./model.js";
import type { Entry } from "./order.js";
import { numberOf } from "./user-code.js";
import { valuesOf } from "./values.js";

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
  /** Whether any of those mounts has a guard. */
  readonly guarded: boolean;
}

export const ROOT: MountContext<never> = {
  mount: undefined,
  prefix: [],
  scope: true,
  outerPatterns: true,
  guarded: false,
};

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

/** What a guard would do in the place of this entry's own. */
export const effectAt = <At>(
  guard: Guard,
  { pattern, table, context }: Pick<Placement<At>, "pattern" | "table" | "context">,
  doubt: Doubt = () => {},
): GuardEffect =>
  lowerGuard(guard, {
    doubt,
    skipped: context.prefix.length,
    // Each table may be given settings and outer values of its own.
    values: (names) => `${numberOf(table)} ${numberOf(context)} ${valuesOf(pattern, names)}`,
  });

/** Works out what an entry takes where its table stands. */
export const placementOf = <At>(
  entry: Entry<At>,
  table: Table<At>,
  context: MountContext<At>,
): Placement<At> => {
  let doubt: string | undefined;
  const noteDoubt = (reason: string): void => {
    doubt ??= reason;
  };
  const { guard, when } = entry.case;
  const written = lowerPattern(entry.pattern, context.prefix.length, noteDoubt);
  const own = when ? and(written, lowerPattern(when, 0, noteDoubt)) : written;
  const guarded = guard ? effectAt(guard, { pattern: entry.pattern, table, context }, noteDoubt) : UNGUARDED;
  // In an order-free table no other case is tried once a guard has failed.
  const final = table.order === "specific";
  const outcome = final ? stopping(guarded.passes) : guarded;
  const matches = and(context.scope, own);
  const answersAll = final || !guard || guard.kind === "required";
  const takes = answersAll ? matches : and(matches, or(outcome.passes, outcome.stops));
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
  guarded: mount.context.guarded || mount.case.guard !== undefined,
});
