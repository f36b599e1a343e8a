import type { Node } from "oxc-parser";
import type { Binding } from "../../../source/scope.js";
import { contains, isFunction, keyName, unwrap } from "../../../source/syntax.js";
import { isAssigned } from "../../../source/target.js";
import type { Machine } from "../interpreter/machine.js";
import { Closure, optionsOf, Unknown, type Value } from "../interpreter/values.js";
import { writesTo } from "../interpreter/variables.js";

/** A function that is being read, and the `this` that it is called with. */
export interface Context {
  readonly machine: Machine;
  readonly closure: Closure;
  readonly self: Value;
}

/** What a name is given where it is declared. */
export const firstValueOf = (binding: Binding | undefined): Node | undefined => {
  const declaration = binding?.id.parent;
  if (declaration?.type === "FunctionDeclaration" && declaration.id === binding?.id) return declaration;
  return declaration?.type === "VariableDeclarator" && declaration.init
    ? unwrap(declaration.init)
    : undefined;
};

/** The same, if that is its only value. */
export const initializerOf = (id: Node, { closure }: Context): Node | undefined => {
  const binding = closure.scope.module.scopes.bindings.get(id);
  return binding?.reassigned ? undefined : firstValueOf(binding);
};

/** Babel's function that replaces itself by an async one on its first call. Any other change is not followed. */
const replacementOf = ({ references }: Binding, { closure: { scope } }: Context): Value => {
  const [write, more] = references.filter(isAssigned).map(({ parent }) => parent);
  const given = !more && write?.type === "AssignmentExpression" ? write.right : undefined;
  if (given?.type !== "CallExpression") return new Unknown();
  const [body] = given.arguments;
  const compiled = /asyncToGenerator|async_to_generator/.test(
    scope.module.text.slice(given.start, given.callee.end),
  );
  return compiled && body && isFunction(body) ? new Closure(body, scope, []) : new Unknown();
};

const LONGEST_ALIAS = 8;

/** The value of a name or a chain of members inside a function, as far as it is the same on every call. */
export const resolve = (written: Node, context: Context, depth = 0): Value => {
  const { machine, closure } = context;
  const node = unwrap(written);
  if (depth > LONGEST_ALIAS) return new Unknown();
  if (node.type === "Literal") return machine.evaluate(node, closure.scope);
  if (node.type === "SequenceExpression") return resolve(node.expressions.at(-1) as Node, context, depth + 1);
  if (node.type === "ThisExpression") {
    return closure.node.type === "ArrowFunctionExpression" ? closure.scope.receiver.self : context.self;
  }
  if (isFunction(node)) return new Closure(node, closure.scope, []);
  if (node.type === "MemberExpression") {
    const key =
      keyName(node.property, node.computed) ??
      (node.property.type === "PrivateIdentifier" ? `#${node.property.name}` : undefined);
    return key === undefined ? new Unknown() : machine.member(resolve(node.object, context, depth + 1), key);
  }
  if (node.type === "CallExpression") {
    const [callee] = optionsOf(resolve(node.callee, context, depth + 1));
    return new Unknown(callee instanceof Unknown ? callee.origin : undefined);
  }
  if (node.type !== "Identifier") return new Unknown();
  const binding = closure.scope.module.scopes.bindings.get(node);
  if (binding?.reassigned && writesTo(binding) > 1) return replacementOf(binding, context);
  if (!binding || !contains(closure.node, binding.id)) return machine.evaluate(node, closure.scope);
  const initializer = initializerOf(node, context);
  return initializer ? resolve(initializer, context, depth + 1) : new Unknown();
};
