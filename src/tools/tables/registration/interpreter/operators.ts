import { choose, truthOf } from "./choices.js";
import type { Machine } from "./machine.js";
import {
  Choice,
  Instance,
  isCallable,
  isPrimitive,
  type Primitive,
  Template,
  Unknown,
  type Value,
} from "./values.js";

/** No path is longer, and a loop could double a text until memory ran out. */
export const LONGEST_TEXT = 4096;
const MOST_PIECES = 16;

/** The text that these values make in a row. */
export const concatenate = (values: readonly Value[]): Value => {
  const pieces: (string | Unknown | Choice)[] = [];
  for (const piece of values.flatMap((value): readonly Value[] =>
    value instanceof Template ? value.pieces : [value],
  )) {
    const last = pieces.at(-1);
    if (!isPrimitive(piece))
      pieces.push(piece instanceof Unknown || piece instanceof Choice ? piece : new Unknown());
    else if (typeof last === "string") pieces[pieces.length - 1] = last + String(piece);
    else if (piece !== "") pieces.push(String(piece));
  }
  const tooLong = pieces.some((piece) => typeof piece === "string" && piece.length > LONGEST_TEXT);
  if (tooLong || pieces.length > MOST_PIECES) return new Unknown();
  const [first = ""] = pieces;
  return pieces.length <= 1 && typeof first === "string" ? first : new Template(pieces);
};

export const negate = (machine: Machine, value: Value): Value => {
  const truth = truthOf(machine, value);
  return typeof truth === "boolean" ? !truth : Object.assign(new Unknown(), { truth: -truth });
};

const over = (machine: Machine, { when, value, otherwise }: Choice, apply: (option: Value) => Value): Value =>
  choose(machine, when, apply(value), apply(otherwise));

export const typeOf = (machine: Machine, value: Value): Value => {
  if (value instanceof Choice) return over(machine, value, (option) => typeOf(machine, option));
  if (value instanceof Unknown) return value.member("typeof it");
  if (value instanceof Template) return "string";
  return isCallable(value) ? "function" : typeof value;
};

/** `left === right`, or `left == right` if it is `loose`. The same question gives the same unknown answer. */
export const equal = (machine: Machine, left: Value, right: Value, loose: boolean): Value => {
  if (isPrimitive(left) && !isPrimitive(right)) return equal(machine, right, left, loose);
  if (left instanceof Choice && isPrimitive(right)) {
    return over(machine, left, (option) => equal(machine, option, right, loose));
  }
  if (left instanceof Unknown && isPrimitive(right))
    return left.member(`${loose ? "==" : "==="} ${JSON.stringify(right)}`);
  if (left instanceof Template && right == null) return false;
  if (![left, right].every((side) => isPrimitive(side) || side instanceof Instance)) return new Unknown();
  if (!loose || typeof left === typeof right) return left === right;
  return left == null || right == null ? left == null && right == null : new Unknown();
};

const ARITHMETIC: Readonly<Record<string, (left: number, right: number) => Primitive>> = {
  "+": (left, right) => left + right,
  "-": (left, right) => left - right,
  "*": (left, right) => left * right,
  "&": (left, right) => left & right,
  "|": (left, right) => left | right,
  "<": (left, right) => left < right,
  "<=": (left, right) => left <= right,
  ">": (left, right) => left > right,
  ">=": (left, right) => left >= right,
};

const isText = (value: Value): boolean => typeof value === "string" || value instanceof Template;

export const binary = (machine: Machine, operator: string, left: Value, right: Value): Value => {
  if (operator === "===" || operator === "==") return equal(machine, left, right, operator === "==");
  if (operator === "!==" || operator === "!=")
    return negate(machine, equal(machine, left, right, operator === "!="));
  if (operator === "+" && (isText(left) || isText(right))) return concatenate([left, right]);
  if (operator === "in" && typeof left === "string" && right instanceof Instance && right.members.has(left)) {
    return right.members.get(left) instanceof Choice ? new Unknown() : true;
  }
  // As in a minifier's `typeof require < "u"`.
  if (typeof left === "string" && typeof right === "string" && /^[<>]$/.test(operator))
    return operator === "<" ? left < right : left > right;
  const numbers = typeof left === "number" && typeof right === "number";
  return (numbers ? ARITHMETIC[operator]?.(left, right) : undefined) ?? new Unknown();
};
