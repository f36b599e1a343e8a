import { andThen, isLeft, isPromise, isRight } from "../../fp.js";
import { decide, type Role } from "./outcome.js";
import { type Decision, type FilterResult, failUndecided, NOT_FOUND, PASSED } from "./result.js";

/** `refused`, from a function that met an error and so has not said no. */
export const undecided = (refused: FilterResult): FilterResult =>
  isLeft(refused) && !refused.final ? failUndecided(refused.left) : refused;

/** The role of a function that says yes or no. It may select a case that refuses, so a throw is never a no. */
export const predicateRole = (yes: FilterResult, no: () => Decision): Role => ({
  plain: (value) => (value ? yes : no()),
  nothing: no,
  fault: () => andThen(no(), undecided),
});

export const PREDICATE: Role = /* @__PURE__ */ predicateRole(PASSED, () => NOT_FOUND);

/** Whether a predicate that cannot be awaited said yes. `subject` names it in the error. */
export const saysYes = (returned: unknown, subject: string): boolean => {
  const decided = decide(returned, PREDICATE);
  if (!isPromise(decided)) return isRight(decided);
  decided.catch(() => {});
  throw new TypeError(`${subject} cannot be async`);
};
