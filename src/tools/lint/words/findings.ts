import { match, P } from "ts-pattern";
import type { Finding } from "../../analysis/reachability/finding.js";
import { filtersIn } from "../../analysis/table/guard.js";
import type { Placement } from "../../analysis/table/placement.js";
import type { Rule } from "../diagnostic.js";
import { unreachable } from "./unreachable.js";
import { type Naming, showExample, type Worded } from "./wording.js";

type Of<At, Kind> = Extract<Finding<At>, { kind: Kind }>;
type Paired<At> = Extract<Finding<At>, { other: unknown }>;

const alone = <At>(rule: Rule, { case: { at } }: Placement<At>, message: string): Worded<At> => ({
  rule,
  at,
  message,
  related: [],
});

const fallsThrough = <At>(finding: Of<At, "falls-through">, subject: string, that: string): string => {
  const { placement, cause, example, sure } = finding;
  const request = showExample(example);
  const filters = filtersIn(placement.case.guard);
  if (cause === "malformed") {
    const hasBody = filters.some(({ kind }) => kind === "body");
    const refused = sure
      ? `refuses ${request} as malformed`
      : `can refuse ${request} for a malformed ${hasBody ? "body or " : ""}value`;
    return `The guard of ${subject} ${refused}, and the request then goes to ${that}. To answer 400 instead, add .required() to the guard`;
  }
  if (sure && filters.some(({ kind }) => kind === "auth")) {
    return `The guard of ${subject} refuses ${request}, which is then served by ${that}. To answer 401 instead, add .required() to the auth filter`;
  }
  const isUnseen = !sure && filters.some(({ facts }) => facts?.denies === "unseen");
  return `The guard of ${subject} ${sure ? "refuses" : "can refuse"} ${request}, which is then served by ${that}. To answer with its rejection instead, add .required() to the guard${isUnseen ? ". If it is there to choose between the two cases, disable this rule for the line" : ""}`;
};

const shadowed = <At>(
  { placement, other, cause, example, probablyDead }: Of<At, "shadowed">,
  subject: string,
  that: string,
): string => {
  const when = cause === "guard" ? `the guard of ${that} fails` : `${that} passes the request on`;
  const advice =
    cause === "handler" || placement.table === other.table
      ? "Move it above that case"
      : "Put its routes before those of that case, or narrow that case's pattern";
  const fate = probablyDead
    ? `probably never runs, since its guard seems to fail whenever ${when}`
    : `is reached only when ${when}`;
  return `${subject} ${fate}: ${showExample(example)} goes there first. ${advice}`;
};

const paired = <At>(naming: Naming<At>, finding: Paired<At>): Worded<At> => {
  const { placement, other } = finding;
  const { at } = placement.case;
  const subject = naming.title(placement);
  const that = `${naming.title(other)} at ${naming.where(other, at)}`;
  const [rule, message] = match<Paired<At>, [Rule, string]>(finding)
    .with({ kind: "falls-through" }, (each) => ["guard-falls-through", fallsThrough(each, subject, that)])
    .with({ kind: "shadowed" }, (each) => ["shadowed-case", shadowed(each, subject, that)])
    .with({ kind: "unproved" }, () => [
      "unanalyzed-case",
      `${subject} is probably unreachable: ${that} takes its requests, unless a guard fails there and passes here, or comes to no verdict. That could not be ruled out. Move it above that case or remove it, or ${naming.lastResort(true)}`,
    ])
    .with({ kind: P.union("tie", "overlap") }, ({ kind, example }) =>
      kind === "tie"
        ? [
            "invalid-pattern",
            `${subject} and ${that} are equally specific, and both match ${showExample(example)}. Make one more specific, or remove it`,
          ]
        : [
            "overlap",
            `${subject} overlaps ${that}: both match ${showExample(example)}, and that case is tried first. Check that this is meant, or narrow one of them`,
          ],
    )
    .exhaustive();
  return {
    rule,
    at,
    message,
    related: [other.case.at],
    example: "example" in finding ? finding.example : undefined,
  };
};

/** A finding as a rule and a message. Each message says what is wrong, and then what to write. */
export const worded = <At>(naming: Naming<At>, finding: Finding<At>): Worded<At> =>
  match<Finding<At>, Worded<At>>(finding)
    .with({ kind: "unreachable" }, (each) => unreachable(naming, each))
    .with({ kind: "non-exhaustive" }, ({ at, example, sure }) => {
      const message = `No case takes ${showExample(example)}${sure ? "" : " if a guard or a custom param refuses it"}, so this throws. End with .with(P._, unmatched)`;
      return { rule: "non-exhaustive", at, message, related: [], example };
    })
    .with({ kind: P.union("flawed", "empty", "contradictory") }, ({ kind, placement }) => {
      const title = naming.title(placement);
      const messages = {
        flawed: placement.case.flaw ?? "",
        empty: `No request can match ${title}. Correct the pattern, or remove it`,
        contradictory: `No request can pass the guard of ${title}. Look for filters that contradict each other, or join them with .or()`,
      };
      return alone("invalid-pattern", placement, messages[kind]);
    })
    .with({ kind: "unanalyzed" }, ({ placement, reason }) => {
      const { unread, advice = unread ? "Build it from constants" : "Simplify the expression" } =
        placement.case;
      const message = `${reason}, so this case is not fully checked. ${advice}, or ${naming.lastResort(unread !== undefined)}`;
      return alone("unanalyzed-case", placement, message);
    })
    .with({ kind: P.union("tie", "overlap", "falls-through", "shadowed", "unproved") }, (each) =>
      paired(naming, each),
    )
    .exhaustive();
