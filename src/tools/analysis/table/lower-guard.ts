import { and, type Formula, not, or } from "../requests/formula.js";
import { failing, type GuardEffect, passing, stopping } from "./effect.js";
import type { Guard, GuardFacts } from "./guard.js";
import { askedIn, type FilterContext, lowerFilter } from "./lower-filter.js";
import { answerOf, failureOf, numberOf } from "./user-code.js";

type Reason = "denied" | "malformed" | "undecided";

const byReason = (of: (reason: Reason) => Formula): Pick<GuardEffect, Reason> => ({
  denied: of("denied"),
  malformed: of("malformed"),
  undecided: of("undecided"),
});

const both = (left: GuardEffect, right: GuardEffect): GuardEffect => ({
  passes: and(left.passes, right.passes),
  stops: or(left.stops, and(left.passes, right.stops)),
  ...byReason((reason) => or(left[reason], and(left.passes, right[reason]))),
});

const either = (left: GuardEffect, right: GuardEffect): GuardEffect => ({
  passes: or(left.passes, and(not(left.stops), right.passes)),
  stops: or(left.stops, and(not(left.passes), right.stops)),
  ...byReason((reason) => or(and(left[reason], failing(right)), and(failing(left), right[reason]))),
});

const negated = (inner: GuardEffect): GuardEffect => ({
  ...passing(and(failing(inner), not(inner.undecided))),
  stops: inner.stops,
  undecided: inner.undecided,
});

const recovered = (inner: GuardEffect, facts: GuardFacts, context: FilterContext): GuardEffect => {
  if (facts.always === "replies") return stopping(inner.passes);
  const asked = askedIn(context, facts, "opaque", "recover");
  const rescued = facts.always ? facts.always === "passes" : answerOf(facts, asked);
  const refused = and(failing(inner), not(rescued));
  return {
    ...passing(or(inner.passes, and(not(inner.stops), rescued))),
    stops: inner.stops,
    denied: Boolean(facts.denies) && refused,
    undecided: and(refused, failureOf(facts, asked)),
  };
};

/** The requests that a guard passes and stops, and why it lets the others go on. */
export const lowerGuard = (guard: Guard, context: FilterContext): GuardEffect => {
  if ("left" in guard) {
    const left = lowerGuard(guard.left, context);
    if (guard.kind === "or") return either(left, lowerGuard(guard.right, context));
    const values: FilterContext["values"] = (names) => `${context.values(names)} ${numberOf(guard.left)}`;
    return both(left, lowerGuard(guard.right, { ...context, values }));
  }
  if (!("inner" in guard)) return lowerFilter(guard, context);
  const inner = lowerGuard(guard.inner, context);
  if (guard.kind === "map") return inner;
  if (guard.kind === "required") return stopping(inner.passes);
  return guard.kind === "not" ? negated(inner) : recovered(inner, guard.facts ?? {}, context);
};
