import type { Node } from "oxc-parser";
import type { Module } from "../source/module.js";
import type { Binding } from "../source/scope.js";
import { contains, isFunction, walk } from "../source/syntax.js";

export const isTopLevel = (binding: Binding, module: Module): boolean =>
  module.scopes.topLevel.get(binding.id.name) === binding;

/** What may use the call around it without a name that scopes resolve. JSX calls a factory, which may be a local. */
const UNNAMED = /^(?:ThisExpression|Super|MetaProperty|PrivateIdentifier|Decorator|JSX\w+)$/;

/** Whether every closure made from this function would be alike: it sees only the top of its module, and `except`. */
export const capturesNothing = (literal: Node, module: Module, except?: Binding): boolean => {
  let captures = false;
  walk(literal, true, (node) => {
    if (node.type === "Identifier") {
      const binding = module.scopes.bindings.get(node);
      if (!binding) captures ||= node.name === "arguments" || node.name === "eval";
      // Through its own name a function could keep state on itself.
      else if (literal.type === "FunctionExpression" && literal.id === binding.id)
        captures ||= node !== binding.id;
      else captures ||= binding !== except && !isTopLevel(binding, module) && !contains(literal, binding.id);
    } else captures ||= UNNAMED.test(node.type);
    return captures ? undefined : true;
  });
  return !captures;
};

/** A part of an expression that cannot be put off into a function, or whose effect would be missed. */
export const effectIn = (expression: Node): Node | undefined => {
  let found: Node | undefined;
  walk(expression, true, (node) => {
    const acts =
      /^(?:Await|Yield|Assignment|Update)Expression$/.test(node.type) ||
      (node.type === "UnaryExpression" && node.operator === "delete");
    if (acts) found ??= node;
    return found || isFunction(node) ? undefined : true;
  });
  return found;
};
