import { primitive, type SourceNode, type Value } from "../../evaluation/value.js";
import type { Machine } from "../machine.js";
import { and, type Condition, newCondition, not, or } from "./condition.js";
import { Reference } from "./heap.js";
import { alternativesIn, INHERITED, type Symbolic, symbolic, traitsOf } from "./symbolic.js";

const [TRUE, FALSE] = [primitive(true), primitive(false)];
const [TRUTHY, NULLISH] = [Symbol("truthy"), Symbol("nullish")];

/** The value that is `true` just where a condition holds. */
export const booleanOf = ({ state }: Machine, when: Condition, site: SourceNode): Value => {
  if (typeof when === "boolean") return when ? TRUE : FALSE;
  return state.choose(
    [
      { when, value: TRUE },
      { when: not(when), value: FALSE },
    ],
    site,
  );
};

const tested = (value: Symbolic, test: unknown, site: SourceNode, possible: () => Condition): Condition => {
  value.tests ??= new Map();
  if (!value.tests.has(test)) {
    value.tests.set(test, and(possible(), newCondition(site, traitsOf(value) & INHERITED)));
  }
  return value.tests.get(test) as Condition;
};

/** Where a test holds of a value, given how it goes for one that is no choice. */
const where = (machine: Machine, value: Value, test: (value: Value) => Condition): Condition => {
  const alternatives = alternativesIn(value);
  if (alternatives) {
    return alternatives.reduce<Condition>(
      (sum, each) => or(sum, and(each.when, where(machine, each.value, test))),
      false,
    );
  }
  const vague = value.kind === "call" && !machine.library.typeOf(value);
  return vague ? where(machine, machine.library.contents(value), test) : test(value);
};

export const isNullish = (machine: Machine, value: Value, site: SourceNode): Condition =>
  where(machine, value, (each) => {
    if (each.kind === "unknown") return tested(each, NULLISH, site, () => true);
    return each.kind === "primitive" && (each.value ?? null) === null;
  });

export const isTruthy = (machine: Machine, value: Value, site: SourceNode): Condition =>
  where(machine, value, (each) => {
    if (each.kind === "unknown") return tested(each, TRUTHY, site, () => not(isNullish(machine, each, site)));
    return each.kind !== "primitive" || Boolean(each.value);
  });

const equalsConstant = (machine: Machine, value: Symbolic, constant: unknown, site: SourceNode): Condition =>
  tested(value, constant, site, () => {
    let possible = constant ? isTruthy(machine, value, site) : not(isTruthy(machine, value, site));
    const nullish = isNullish(machine, value, site);
    possible = and(possible, (constant ?? null) === null ? nullish : not(nullish));
    // A value equals one constant at most.
    for (const [other, holds] of value.tests ?? []) {
      if (typeof other !== "symbol") possible = and(possible, not(holds));
    }
    return possible;
  });

/** Where `a === b`. */
export const isEqual = (machine: Machine, a: Value, b: Value, site: SourceNode): Condition =>
  where(machine, a, (left) =>
    where(machine, b, (right) => {
      if (left.kind === "primitive" && right.kind === "primitive") return left.value === right.value;
      if (left === right) return true;
      const [open, other] = left.kind === "unknown" ? [left, right] : [right, left];
      if (open.kind !== "unknown") return false;
      if (other.kind === "primitive") return equalsConstant(machine, open, other.value, site);
      return newCondition(site, (traitsOf(open) | traitsOf(other)) & INHERITED);
    }),
  );

/** `typeof value`. */
export const typeOf = (machine: Machine, value: Value, site: SourceNode): Value =>
  machine.state.each(value, site, (each) => {
    if (each.kind === "primitive") return primitive(typeof each.value);
    if (each instanceof Reference) {
      return primitive(each.type === "class" ? "function" : each.type === "symbol" ? "symbol" : "object");
    }
    if (each.kind === "function") return primitive("function");
    const known = each.kind === "call" && machine.library.typeOf(each);
    return known ? primitive(known) : symbolic(site, traitsOf(each) & INHERITED);
  });
