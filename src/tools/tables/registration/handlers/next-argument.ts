import type { Node } from "oxc-parser";
import { contains, isFunction, methodCall, unwrap, walk, wrapped } from "../../../source/syntax.js";
import { Closure, Instance, isPrimitive, optionsOf, Unknown } from "../interpreter/values.js";
import type { Conduct } from "./conduct.js";
import { type Context, initializerOf, resolve } from "./resolve.js";
import { mayRejectWithNothing } from "./signs.js";

const ERROR_PACKAGES = /^(?:http-errors|(?:@hapi\/)?boom)$/;

/** Whether a function is called only with a promise's failure. */
export const isRejectionHandler = (node: Node): boolean => {
  const argument = wrapped(node);
  const call = argument.parent && methodCall(argument.parent);
  return (
    call?.call.arguments[call.name === "then" ? 1 : 0] === argument &&
    (call.name === "catch" || call.name === "then")
  );
};

/** Whether a test can be true only where this name is truthy. */
const demands = (test: Node, name: string): boolean => {
  const node = unwrap(test);
  if (node.type === "Identifier") return node.name === name;
  if (node.type === "BinaryExpression") return node.operator === "instanceof" && demands(node.left, name);
  return (
    node.type === "LogicalExpression" &&
    node.operator === "&&" &&
    (demands(node.left, name) || demands(node.right, name))
  );
};

const isTested = (id: Extract<Node, { type: "Identifier" }>): boolean => {
  for (let node: Node = id; node.parent && !isFunction(node); node = node.parent) {
    const parent: Node = node.parent;
    if (
      (parent.type === "IfStatement" || parent.type === "ConditionalExpression") &&
      parent.consequent === node &&
      demands(parent.test, id.name)
    )
      return true;
    if (
      parent.type === "LogicalExpression" &&
      parent.operator === "&&" &&
      parent.right === node &&
      demands(parent.left, id.name)
    )
      return true;
  }
  return false;
};

const isCaught = (id: Node, context: Context, errors: ReadonlySet<Node>): boolean => {
  const binding = context.closure.scope.module.scopes.bindings.get(id);
  const parent = binding?.id.parent;
  if (!binding || !parent || binding.reassigned) return false;
  return (
    errors.has(binding.id) ||
    parent.type === "CatchClause" ||
    (isFunction(parent) && parent.params[0] === binding.id && isRejectionHandler(parent))
  );
};

/** What a function returns, if it ends by returning. */
const resultsOf = ({ node }: Closure): Node[] | undefined => {
  if (!isFunction(node) || !node.body) return undefined;
  if (node.body.type !== "BlockStatement") return [node.body];
  const results: (Node | null)[] = [];
  walk(node.body, true, (inner) => {
    if (inner.type === "ReturnStatement") results.push(inner.argument);
    return isFunction(inner) ? undefined : true;
  });
  return node.body.body.at(-1)?.type === "ReturnStatement" && !results.includes(null)
    ? (results as Node[])
    : undefined;
};

/**
 * What Express does on `next(argument)`; nothing where that is an error.
 * `errors` are the parameters that are known to hold one.
 */
export const conductOfNext = (
  argument: Node | undefined,
  context: Context,
  errors: ReadonlySet<Node>,
  depth = 0,
): Conduct[] => {
  if (!argument) return ["passes"];
  const node = unwrap(argument);
  const of = (inner: Node, within = context): Conduct[] => conductOfNext(inner, within, errors, depth + 1);
  const { text } = context.closure.scope.module;
  const words = (): Conduct[] => [
    ...(/["'`]route["'`]/.test(text) ? (["leaves route"] as const) : []),
    ...(/["'`]router["'`]/.test(text) ? (["leaves router"] as const) : []),
  ];
  if (depth > 6) return ["passes", ...words()];
  if (node.type === "NewExpression" || node.type === "ObjectExpression") return [];
  if (node.type === "ConditionalExpression") return [...of(node.consequent), ...of(node.alternate)];
  if (node.type === "LogicalExpression" && node.operator === "||") {
    return [...of(node.left).filter((each) => each !== "passes"), ...of(node.right)];
  }
  if (node.type === "CallExpression") {
    const callee = resolve(node.callee, context);
    const [first] = node.arguments;
    if (methodCall(node)?.name === "assign" && first) return of(first);
    if (callee instanceof Unknown && (ERROR_PACKAGES.test(callee.origin ?? "") || callee.name === "Error"))
      return [];
    const results = callee instanceof Closure ? resultsOf(callee) : undefined;
    if (results) return results.flatMap((result) => of(result, { ...context, closure: callee as Closure }));
  }
  if (node.type === "Identifier") {
    if (isCaught(node, context, errors))
      return mayRejectWithNothing(context) && !isTested(node) ? ["passes"] : [];
    const initializer = initializerOf(node, context);
    const local = initializer && contains(context.closure.node, initializer) ? of(initializer) : undefined;
    if (local) return isTested(node) ? local.filter((each) => each !== "passes") : local;
  }
  const plain =
    node.type === "TemplateLiteral" && node.expressions.length === 0
      ? node.quasis[0]?.value.cooked
      : undefined;
  return optionsOf(plain ?? resolve(node, context)).flatMap((value): Conduct[] => {
    if (value === "route" || value === "router") return [`leaves ${value}`];
    if (isPrimitive(value) || value instanceof Instance) return value ? [] : ["passes"];
    const named = node.type === "Identifier" && /^_?(?:e|ex|.*[eE]rr(?:or)?)\d*$/.test(node.name);
    return [
      ...(node.type === "Identifier" && isTested(node) ? [] : (["passes"] as const)),
      ...(named ? [] : words()),
    ];
  });
};
