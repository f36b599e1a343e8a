import type { Node } from "oxc-parser";
import { match, P } from "ts-pattern";
import type { Functions } from "../../../evaluation/evaluation.js";
import { type FunctionValue, isApi } from "../../../evaluation/value.js";
import { contains, keyName, methodCall, unwrap } from "../../../source/syntax.js";
import { bindingOf, type FunctionUses, rootOf, usesOf } from "./function-uses.js";
import { calleeOf, declaredAs, isInSight, standardIn } from "./in-sight.js";

/** The library's functions that make a reply, and which of their arguments may hold a status. */
const STATUS_AT: Readonly<Record<string, number>> = { json: 1, text: 1, stream: 1, sse: 1, attachment: 2 };
const AMENDS = /^(?:withHeaders|setCookie|clearCookie)$/;
const GIVES_TEXT = /^(?:join|stringify|to(?:Fixed|ISOString|LowerCase|String|UpperCase))$/;
const DEEPEST = 20;

const isTextOrSuccess = (value: unknown): boolean =>
  typeof value === "string" || (typeof value === "number" && value < 300);

/** Whether an expression is text, or a sum with text in it. */
const isText = (node: Node): boolean =>
  node.type === "BinaryExpression"
    ? node.operator === "+" && (isText(node.right) || isText(node.left))
    : node.type === "TemplateLiteral" || (node.type === "Literal" && typeof node.value === "string");

/** Whether the status, or the options with the status, that a reply is made with leave it below 300. */
const isSuccess = (written: Node | undefined): boolean => {
  const init = written && unwrap(written);
  if (init?.type !== "ObjectExpression")
    return !init || (init.type === "Literal" && isTextOrSuccess(init.value));
  return init.properties.every((each) => {
    const name = each.type === "Property" ? keyName(each.key, each.computed) : undefined;
    return name === "status" ? isSuccess((each as { value: Node }).value) : name !== undefined;
  });
};

/** Whether an expression is one of the values that a handler is given, and has no default. */
const isGivenValue = ({ fn }: FunctionUses, node: Node): boolean => {
  const binding = bindingOf(fn, rootOf(node));
  const [values] = fn.node.params as Node[];
  if (!binding || binding.reassigned || binding.id.parent?.type === "AssignmentPattern") return false;
  return values !== undefined && contains(values, binding.id);
};

/** Whether an expression can only be a reply with a status below 300. */
const serves = (
  evaluator: Functions,
  uses: FunctionUses,
  written: Node,
  depth: number,
  top: boolean,
): boolean => {
  const node = unwrap(written);
  const each = (...parts: Node[]): boolean =>
    depth < DEEPEST && parts.every((part) => serves(evaluator, uses, part, depth + 1, top));
  const called = (callee: Node, args: readonly Node[]): boolean => {
    const value = uses.outer.get(callee);
    if (args.some(({ type }) => type === "SpreadElement")) return false;
    if (value?.kind === "function")
      return depth < DEEPEST && returnsServe(evaluator, value, depth + 5, false);
    if (value?.kind === "api" && AMENDS.test(value.name)) return args.length > 0 && each(args[0] as Node);
    if (value?.kind === "api" && Object.hasOwn(STATUS_AT, value.name))
      return isSuccess(args[STATUS_AT[value.name] as number]);
    const name = methodCall(node)?.name;
    if (standardIn(uses, callee) === "Response") return (name ?? "json") === "json" && isSuccess(args[1]);
    return name === undefined ? standardIn(uses, callee) === "String" : GIVES_TEXT.test(name);
  };
  return match(node)
    .with({ type: "TemplateLiteral" }, () => true)
    .with({ type: "Literal" }, ({ value }) => isTextOrSuccess(value))
    .with({ type: "AwaitExpression" }, ({ argument }) => each(argument))
    .with({ type: "ConditionalExpression" }, ({ consequent, alternate }) => each(consequent, alternate))
    .with({ type: "SequenceExpression" }, ({ expressions }) => each(...expressions.slice(-1)))
    .with({ type: "LogicalExpression" }, ({ left, right }) => each(left, right))
    .with({ type: "BinaryExpression" }, isText)
    .with({ type: "TaggedTemplateExpression" }, ({ tag }) => isApi(uses.outer.get(unwrap(tag)), "html"))
    .with({ type: P.union("CallExpression", "NewExpression") }, (call) =>
      called(calleeOf(call) as Node, call.arguments),
    )
    .otherwise(() => {
      const held = uses.outer.get(node);
      if (held) return held.kind === "primitive" && isTextOrSuccess(held.value);
      const declared = declaredAs(uses, node);
      return declared === node ? top && isGivenValue(uses, node) : each(declared);
    });
};

const returnsServe = (evaluator: Functions, fn: FunctionValue, depth: number, top: boolean): boolean => {
  const uses = usesOf(evaluator, fn);
  const body = fn.node.body as Node;
  // One that runs off its end gives no reply, which is a 500.
  const ends = body.type !== "BlockStatement" || body.body.at(-1)?.type === "ReturnStatement";
  return (
    ends && !fn.node.generator && uses.returned.every((node) => serves(evaluator, uses, node, depth, top))
  );
};

/** Whether a handler is proved to serve every request: all its code is in sight, and each reply is a success. */
export const neverRefuses = (evaluator: Functions, handler: FunctionValue): boolean =>
  isInSight(evaluator, handler) && returnsServe(evaluator, handler, 0, true);
