import { LARGEST } from "../../evaluation/builtins.js";
import { primitive, type SourceNode, UNDEFINED, type Value } from "../../evaluation/value.js";
import type { Machine } from "../machine.js";
import { not } from "../state/condition.js";
import { Reference } from "../state/heap.js";
import { holderOf, isPresent, keyFrom, readMember } from "../state/object.js";
import { alternativesIn, derived, Trait } from "../state/symbolic.js";
import { booleanOf, isEqual, isNullish, isTruthy, typeOf } from "../state/truth.js";

// The operands are typed as numbers, but any primitive gets what JavaScript makes of it.
const ON_PRIMITIVES: Readonly<Record<string, (a: number, b: number) => number | boolean>> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "%": (a, b) => a % b,
  "**": (a, b) => a ** b,
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
  "&": (a, b) => a & b,
  "|": (a, b) => a | b,
  "<<": (a, b) => a << b,
};

const isPlain = (value: Value): value is Value & { value: number } =>
  value.kind === "primitive" && typeof value.value !== "bigint";

const isNull = (value: Value): boolean => value.kind === "primitive" && (value.value ?? null) === null;

const isInstance = (machine: Machine, value: Value, type: Value, site: SourceNode): boolean | undefined => {
  if (value.kind === "primitive" && !(value.value instanceof RegExp)) return false;
  if (!(value instanceof Reference) || !holderOf(type)) return undefined;
  const wanted = machine.get(type, "prototype", site);
  let { prototype } = value;
  while (prototype instanceof Reference && prototype !== wanted) prototype = prototype.prototype;
  return prototype === wanted;
};

/** `left operator right`. */
export const binary = (
  machine: Machine,
  operator: string,
  left: Value,
  right: Value,
  site: SourceNode,
): Value => {
  const { state } = machine;
  if (/^[!=]==?$/.test(operator)) {
    const loose = operator.length === 2;
    const nullTest = loose && [left, right].some(isNull);
    const types = [left, right].map((value) => (value.kind === "primitive" ? typeof value.value : "?"));
    if (loose && !nullTest && !types.includes("?") && types[0] !== types[1])
      return derived(site, operator, [left, right]);
    const equal = nullTest
      ? isNullish(machine, isNull(left) ? right : left, site)
      : isEqual(machine, left, right, site);
    return booleanOf(machine, operator[0] === "=" ? equal : not(equal), site);
  }
  if (isPlain(left) && isPlain(right)) {
    const result: unknown = ON_PRIMITIVES[operator]?.(left.value, right.value);
    const fits = typeof result === "string" ? result.length <= LARGEST : result !== undefined;
    if (fits) return primitive(result as string);
  }
  if (alternativesIn(left) && (isPlain(right) || operator === "instanceof")) {
    return state.each(left, site, (each) => binary(machine, operator, each, right, site));
  }
  if (operator === "instanceof") {
    const known = isInstance(machine, left, right, site);
    if (known !== undefined) return primitive(known);
  }
  const key = operator === "in" ? keyFrom(left) : undefined;
  if (key !== undefined && right instanceof Reference && right.type === "object") {
    return booleanOf(machine, isPresent(machine, right, readMember(machine, right, key, site), site), site);
  }
  return derived(site, operator, [left, right], operator === "+" ? Trait.text : 0);
};

/** `operator value`. */
export const unary = (machine: Machine, operator: string, value: Value, site: SourceNode): Value => {
  if (operator === "!") return booleanOf(machine, not(isTruthy(machine, value, site)), site);
  if (operator === "typeof") return typeOf(machine, value, site);
  if (operator === "void") return UNDEFINED;
  if (!isPlain(value) || operator === "~") return derived(site, operator, [value]);
  return primitive(operator === "-" ? -value.value : +value.value);
};

/** `left && right`, `left || right` or `left ?? right`. */
export const logical = (
  machine: Machine,
  operator: string,
  left: Value,
  right: () => Value,
  site: SourceNode,
  test: SourceNode,
): Value => {
  const holds = operator === "??" ? isNullish(machine, left, test) : isTruthy(machine, left, test);
  return machine.state.branch(operator === "||" ? not(holds) : holds, site, right, () =>
    machine.state.narrow(left),
  );
};
