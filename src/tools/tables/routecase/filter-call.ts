import { stringOf, type Value } from "../../evaluation/value.js";
import type { Symbolic } from "../../interpreter/state/symbolic.js";
import { COMBINATORS } from "./library/calls.js";

const JOINS = /^(?:\.and|\.or|not|\(\)|Filter\.(?:and|or|required))$/;
const DEEPEST = 200;

/** A guard, in which each method of an unknown filter is written out as a call: `auth.optional()`. */
export const withFilterCalls = (value: Value, depth = 0): Value => {
  const inner = (part: Value): Value => withFilterCalls(part, depth + 1);
  if (depth >= DEEPEST) return value;
  if (value.kind === "call") {
    const receiver = value.receiver && inner(value.receiver);
    const args = JOINS.test(value.name) ? value.args.map(inner) : value.args;
    const same = receiver === value.receiver && args.every((arg, at) => arg === value.args[at]);
    return same ? value : { ...value, receiver, args };
  }
  const { origin } = value as Symbolic;
  const [callee, ...args] = origin?.operator === "()" ? origin.operands : [];
  const access = (callee as Symbolic | undefined)?.origin;
  const [receiver, key] = access?.operator === "." ? access.operands : [];
  if (value.kind !== "unknown" || !receiver || !COMBINATORS.test(stringOf(key) ?? "")) return value;
  return inner({
    kind: "call",
    name: `.${stringOf(key)}`,
    receiver,
    args,
    module: value.module,
    node: value.node,
  });
};
