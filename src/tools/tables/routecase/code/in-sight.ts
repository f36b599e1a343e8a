import type { Node } from "oxc-parser";
import type { Functions } from "../../../evaluation/evaluation.js";
import type { FunctionValue } from "../../../evaluation/value.js";
import { isFunction, keyName, methodCall, unwrap } from "../../../source/syntax.js";
import { bindingOf, type FunctionUses, isOuter, reachedFrom, rootOf } from "./function-uses.js";

const STANDARD =
  /^(?:Array|BigInt|Boolean|Date|Headers|JSON|Map|Math|Number|Object|Promise|RegExp|Response|Set|String|URL|URLSearchParams|console|(?:de|en)codeURI(?:Component)?|parse(?:Int|Float)|isNaN|structuredClone)$/;
/** Methods of texts, numbers, dates, lists and requests, which no service is likely to have a namesake of. */
const PLAIN_METHOD =
  /^(?:at|charAt|concat|endsWith|header|includes|indexOf|join|map|pad(?:Start|End)|repeat|replace(?:All)?|slice|split|startsWith|substring|test|to(?:Fixed|ISOString|LowerCase|String|UpperCase)|trim(?:Start|End)?)$/;
/** The library's functions that hand a request to other code. */
const HANDS_ON =
  /^(?:match|merge|mount|mountFetch|unmatched|pipe|flow|fp-ts|node\.|ts-pattern\.|global\.require)/;

/** The package that the name at the start of this expression is imported from. */
export const importedFrom = ({ fn }: FunctionUses, node: Node): string | undefined => {
  const declaration = bindingOf(fn, rootOf(node))?.id.parent?.parent;
  return declaration?.type === "ImportDeclaration" ? declaration.source.value : undefined;
};

/** The name of the platform's global that an expression starts from, if it is one that only computes. */
export const standardIn = ({ fn }: FunctionUses, node: Node): string | undefined => {
  const root = rootOf(node);
  return root.type === "Identifier" && !bindingOf(fn, root) && STANDARD.test(root.name)
    ? root.name
    : undefined;
};

/** What a name is declared as, if it is never assigned again; any other expression as it is. */
export const declaredAs = ({ fn }: FunctionUses, node: Node): Node => {
  const binding = bindingOf(fn, node);
  const declaration = binding?.reassigned ? undefined : binding?.id.parent;
  if (declaration?.type === "FunctionDeclaration" && declaration.id === binding?.id) return declaration;
  return declaration?.type === "VariableDeclarator" && declaration.init ? unwrap(declaration.init) : node;
};

/** Whether an expression is evidently a list, a `Map` or some other object of the platform's. */
const isPlatformObject = (uses: FunctionUses, written: Node): boolean => {
  if (written.type === "MemberExpression") {
    return /^(?:headers|searchParams)$/.test(keyName(written.property, written.computed) ?? "");
  }
  const node = declaredAs(uses, written);
  if (node.type === "NewExpression") return standardIn(uses, node.callee) !== undefined;
  return node.type === "ArrayExpression" || node.type === "Literal" || node.type === "TemplateLiteral";
};

/** What a node calls, if it is a call of any form. */
export const calleeOf = (node: Node): Node | undefined => {
  if (node.type === "TaggedTemplateExpression") return unwrap(node.tag);
  return node.type === "CallExpression" || node.type === "NewExpression" ? unwrap(node.callee) : undefined;
};

/** Whether an expression is a function in sight, of the platform's, or a plain one of the library's. */
const isKnownFunction = (uses: FunctionUses, node: Node): boolean => {
  const value = uses.outer.get(node);
  if (value) return value.kind === "function" || (value.kind === "api" && !HANDS_ON.test(value.name));
  return isFunction(declaredAs(uses, node)) || standardIn(uses, node) !== undefined;
};

/** Whether this node calls code that is out of sight. */
export const callsUnseen = (uses: FunctionUses, node: Node): boolean => {
  const callee = calleeOf(node);
  if (!callee) return /^(?:ImportExpression|JSXElement)$/.test(node.type);
  if (isKnownFunction(uses, callee)) return false;
  const method = methodCall(node);
  if (!method) return true;
  const [given] = method.call.arguments;
  const takesFunction = /^(?:map|filter|find\w*|some|every|forEach|flatMap|reduce|sort|toSorted|then)$/.test(
    method.name,
  );
  if (takesFunction && given && !isKnownFunction(uses, unwrap(given))) return true;
  if (isPlatformObject(uses, method.receiver)) return false;
  const held = uses.outer.get(method.receiver)?.kind;
  const isService = isOuter(uses.fn, rootOf(method.receiver)) && held !== "primitive" && held !== "array";
  return isService || !PLAIN_METHOD.test(method.name);
};

/** Whether all that a function does is in sight, and none of it is a `throw`. */
export const isInSight = (evaluator: Functions, fn: FunctionValue): boolean => {
  const { all, complete } = reachedFrom(evaluator, fn);
  return (
    complete &&
    all.every((uses) =>
      uses.nodes.every((node) => node.type !== "ThrowStatement" && !callsUnseen(uses, node)),
    )
  );
};
