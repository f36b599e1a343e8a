import { type Field, flag, freshFlag } from "../requests/field.js";
import { type Formula, first, rewrite } from "../requests/formula.js";
import type { GuardFacts } from "./guard.js";

const numbers = new WeakMap<object, number>();
let numbered = 0;

/** A number that stands for this object alone. */
export const numberOf = (thing: object): number => {
  if (!numbers.has(thing)) numbers.set(thing, numbered++);
  return numbers.get(thing) as number;
};

/** One question to the user's code, such as whether a `verify` accepts the token. */
export interface Asked {
  readonly place: "secret" | "opaque";
  /** Tells apart the questions to one piece of code. */
  readonly about: string;
  /** Tells apart what the code is shown besides the request. */
  readonly shown?: string;
}

/** For a field, the one that it probably equals; `false` where it is hardly ever set. */
const guesses = new WeakMap<Field, Field | false>();
const purposes = new WeakMap<Field, "check" | "lookup">();

/** True where the user's code says yes. Only code that is proved to be the same shares a field. */
export const answerOf = ({ identity, likeness, purpose }: GuardFacts, asked: Asked): Formula => {
  const { place, about, shown = "" } = asked;
  const field = identity ? flag(place, `${about} ${numberOf(identity)} ${shown}`) : freshFlag();
  if (likeness) guesses.set(field, flag(place, `${about} like ${numberOf(likeness)}`));
  purposes.set(field, purpose === "lookup" ? purpose : "check");
  return first(field);
};

/** True where the user's code, or a reader of the body, comes to no verdict. */
export const failureOf = ({ identity }: GuardFacts, { about, shown = "" }: Asked): Formula => {
  const field = identity ? flag("opaque", `no ${about} ${numberOf(identity)} ${shown}`) : freshFlag();
  guesses.set(field, false);
  return first(field);
};

/** Whether `atAGuess` could change what a test on this field means. */
export const isGuessable = (field: Field): boolean => guesses.has(field);

/** Whether a field is the answer of code that may be checking who is asking. */
export const mayCheckAccess = (field: Field): boolean => purposes.get(field) === "check";

/** The set as it would be if filters that seem alike always agreed, and each came to a verdict. */
export const atAGuess = (formula: Formula): Formula =>
  rewrite(formula, (test) => {
    const guess = guesses.get(test.field);
    return guess === undefined ? test : guess && first(guess);
  });
