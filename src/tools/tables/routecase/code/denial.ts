import type { Node } from "oxc-parser";
import type { Functions } from "../../../evaluation/evaluation.js";
import type { FunctionValue, Value } from "../../../evaluation/value.js";
import { keyName, unwrap, wrapped } from "../../../source/syntax.js";
import { type FunctionUses, reachedFrom, usesOf } from "./function-uses.js";
import { calleeOf, callsUnseen, importedFrom, standardIn } from "./in-sight.js";

/** The library's filters that read credentials. */
export const AUTH = /^(?:bearer|basic|apiKey|signedCookie)$/;
const REPLY = /^(?:json|text|html|stream)$/;

const isDenialStatus = (value: unknown): boolean => value === 401 || value === 403;

/** Whether a value is a 401 or a 403, as a number or a rejection, or a filter that gives one. */
const isDenial = (value: Value | undefined): boolean => {
  if (value?.kind === "primitive") return isDenialStatus(value.value);
  if (value?.kind !== "call" || REPLY.test(value.name)) return false;
  return AUTH.test(value.name) || isDenial(value.receiver) || value.args.some(isDenial);
};

/** A reply answers at once, so its status lets no request go on. */
const isStatusOfReply = (uses: FunctionUses, status: Node): boolean => {
  const { parent } = wrapped(status);
  const call = parent?.type === "Property" ? parent.parent?.parent : parent;
  const callee = call && calleeOf(call);
  const value = callee && uses.outer.get(callee);
  return value?.kind === "api"
    ? REPLY.test(value.name)
    : Boolean(callee && standardIn(uses, callee) === "Response");
};

/** As `StatusCodes.FORBIDDEN`, whose number is in some package. */
const isNamedStatus = (node: Node): boolean =>
  node.type === "MemberExpression" &&
  /^(?:unauthori[sz]ed|forbidden)$/i.test(keyName(node.property, node.computed) ?? "");

const namesDenial = (uses: FunctionUses): boolean =>
  uses.nodes.some((node) => {
    const value = uses.outer.get(node);
    const named =
      node.type === "Literal" ? isDenialStatus(node.value) : isNamedStatus(node) || isDenial(value);
    return named ? !isStatusOfReply(uses, node) : value?.kind === "api" && AUTH.test(value.name);
  });

/** Whether a rejection, or a function that makes one, is or can evidently give a 401 or a 403. */
export const denies = (evaluator: Functions, value: Value | undefined): boolean =>
  value?.kind === "function" ? reachedFrom(evaluator, value).all.some(namesDenial) : isDenial(value);

/** Whether a function may return whatever some code out of sight gives it. fp-ts's constructors are no such code. */
export const returnsUnseen = (evaluator: Functions, fn: FunctionValue): boolean => {
  const uses = usesOf(evaluator, fn);
  return uses.returned.some((written) => {
    const node = written.type === "AwaitExpression" ? unwrap(written.argument) : written;
    if (node.type !== "CallExpression" || importedFrom(uses, node.callee)?.startsWith("fp-ts")) return false;
    return uses.outer.get(unwrap(node.callee))?.kind !== "api" && callsUnseen(uses, node);
  });
};
