import { exampleOf } from "../requests/example.js";
import { type Field, isHidden, METHOD } from "../requests/field.js";
import { and, type Formula, passes, possibly, rewrite, surely, testsIn } from "../requests/formula.js";
import type { Placement } from "../table/placement.js";
import { mayCheckAccess } from "../table/user-code.js";
import type { Earlier, FindEarlier } from "../table/walk.js";
import type { Finding } from "./finding.js";
import { isWithin, requestIn } from "./pairs.js";
import { patternsOf } from "./shadow.js";

const anyMethod = (formula: Formula): Formula =>
  rewrite(formula, (test, positive) => (test.field === METHOD ? positive : test));

/** Whether `later` is written for other paths too. On the same paths, a guard chooses between two cases. */
const isWider = <At>(later: Placement<At>, earlier: Placement<At>): boolean =>
  !isWithin(anyMethod(patternsOf(later)), anyMethod(patternsOf(earlier)));

const fieldsIn = (formula: Formula): Field[] => testsIn(formula).map(({ field }) => field);

/** What `later` serves with no check of its own: none but those that `refusing` makes too, or that admit anyone. */
const servedOpenly = <At>(later: Placement<At>, refusing: Placement<At>, wider: boolean): Formula => {
  const shared = new Set(fieldsIn(wider ? and(refusing.matches, refusing.outcome.passes) : refusing.matches));
  const isCheck = (field: Field): boolean =>
    isHidden(field) && !shared.has(field) && (!wider || mayCheckAccess(field));
  return rewrite(and(later.matches, later.outcome.passes), (test, positive) => {
    if (!isCheck(test.field)) return test;
    return test.field.place !== "secret" && !positive;
  });
};

/** Lets the user's code say no wherever `wanted` does not ask it, which spares a search through every other guard. */
const withOthersUnset = (wanted: Formula, taken: readonly Formula[]): Formula[] => {
  const asked = new Set(fieldsIn(wanted));
  return taken
    .map((takes) =>
      rewrite(takes, (test) => (isHidden(test.field) && !asked.has(test.field) ? passes(test, []) : test)),
    )
    .filter((takes) => takes !== false);
};

const fallOf = <At>(
  refusing: Placement<At>,
  later: Placement<At>,
  findEarlier: FindEarlier<At>,
): Finding<At> | undefined => {
  const wider = isWider(later, refusing);
  for (const cause of wider ? (["denied", "malformed"] as const) : (["denied"] as const)) {
    if (refusing.outcome[cause] === false) continue;
    const served =
      cause === "denied" ? servedOpenly(later, refusing, wider) : and(later.matches, later.outcome.passes);
    const wanted = and(
      served,
      surely(and(refusing.own, later.own)),
      refusing.matches,
      refusing.outcome[cause],
    );
    if (wanted === false) continue;
    const taken = findEarlier(wanted).map(({ takes }) => takes);
    const unsure = requestIn(wanted, withOthersUnset(wanted, taken));
    if (!unsure) continue;
    const sure = requestIn(surely(wanted), taken.map(possibly));
    const example = exampleOf(sure ?? unsure);
    return { kind: "falls-through", placement: refusing, other: later, cause, example, sure: Boolean(sure) };
  }
  return undefined;
};

/** The earlier cases whose guard refuses a request, as unauthorized or malformed, that this placement then serves. */
export const fallsInto = <At>(
  placement: Placement<At>,
  earlier: readonly Earlier<At>[],
  findEarlier: FindEarlier<At>,
): Finding<At>[] => {
  const { handler } = placement.case;
  if (handler.kind === "unmatched" || handler.kind === "routes") return [];
  const refusing = earlier.filter(
    ({ placement: { outcome } }) => outcome.denied !== false || outcome.malformed !== false,
  );
  if (refusing.length === 0 || (handler.kind === "final" && handler.refuses())) return [];
  return refusing.flatMap((each) => fallOf(each.placement, placement, findEarlier) ?? []);
};
