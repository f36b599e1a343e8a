import type { CallExpression, Node } from "oxc-parser";
import type { Evaluator } from "../evaluation/evaluate.js";
import { findExport } from "../evaluation/link.js";
import type { Value } from "../evaluation/value.js";
import type { Module } from "../source/module.js";
import { isMutated } from "../source/mutation.js";
import type { Binding } from "../source/scope.js";
import {
  type FunctionNode,
  type Identifier,
  isFunction,
  keyName,
  methodCall,
  unwrap,
} from "../source/syntax.js";
import { isBuilt } from "./builders.js";
import { capturesNothing, isInside, isTopLevel } from "./closure.js";

/** Bounds the helpers and constants that are followed, which may be recursive. */
const DEEPEST = 50;

interface Place {
  readonly module: Module;
  /** The helper whose body is being read. Its parameters are as constant as its arguments were found to be. */
  readonly helper?: FunctionNode;
  /** Whether the chain can see the names that are written here. */
  readonly visible: boolean;
  readonly depth: number;
}

/** The expression that a function returns, if that is all it does. */
const soleResult = ({ body, async, generator }: FunctionNode): Node | undefined => {
  if (async || generator || !body) return undefined;
  if (body.type !== "BlockStatement") return body;
  const [only, ...more] = body.body;
  return only?.type === "ReturnStatement" && more.length === 0 ? (only.argument ?? undefined) : undefined;
};

/** Decides whether one expression gives a like value each time, with no effect, and notes what it reads. */
export class Constancy {
  /** Names that keep their value, but may not have it yet when the first request comes. */
  readonly settled: Node[] = [];
  /** Reads that source cannot prove to stay the same. Each request compares them. */
  readonly watched: Node[] = [];
  /** The first part that is not constant; `undefined` if all is. */
  readonly obstacle: Node | undefined;
  readonly #evaluator: Evaluator;

  constructor(expression: Node, module: Module, evaluator: Evaluator) {
    this.#evaluator = evaluator;
    this.obstacle = this.#check(expression, { module, visible: true, depth: 0 });
  }

  #value(node: Node, { module }: Place): Value {
    return this.#evaluator.value(node, this.#evaluator.top(module));
  }

  #all(nodes: readonly (Node | null)[], place: Place): Node | undefined {
    for (const node of nodes) {
      const obstacle = node && this.#check(node, place);
      if (obstacle) return obstacle;
    }
    return undefined;
  }

  #check(written: Node, place: Place): Node | undefined {
    const node = unwrap(written);
    if (place.depth > DEEPEST) return node;
    if (isFunction(node)) return capturesNothing(node, place.module) ? undefined : node;
    switch (node.type) {
      case "Literal":
        return undefined;
      case "Identifier":
        return this.#name(node, place);
      case "TemplateLiteral":
        return this.#all(node.expressions, place);
      case "BinaryExpression":
        return /^[-+*/]$/.test(node.operator) ? this.#all([node.left, node.right], place) : node;
      case "UnaryExpression":
        return node.operator === "-" ? this.#check(node.argument, place) : node;
      case "ArrayExpression":
        return this.#all(node.elements, place);
      case "ObjectExpression":
        return this.#all(node.properties, place);
      case "Property":
        return node.computed || node.kind !== "init" ? node : this.#check(node.value, place);
      case "SpreadElement":
        return node.parent?.type === "ObjectExpression" ? node : this.#read(node, node.argument, place);
      case "MemberExpression":
        if (this.#value(node, place).kind === "api") return undefined;
        return keyName(node.property, node.computed) === undefined
          ? node
          : this.#read(node, node.object, place);
      case "CallExpression":
        return this.#call(node, place);
      default:
        return node;
    }
  }

  /** A member or the items of something: they can change though its name does not. */
  #read(node: Node, from: Node, place: Place): Node | undefined {
    let owner = unwrap(from);
    if (owner.type === "ArrayExpression" && node.type === "SpreadElement") return this.#check(owner, place);
    while (owner.type === "MemberExpression" && keyName(owner.property, owner.computed) !== undefined) {
      owner = unwrap(owner.object);
    }
    const binding = place.module.scopes.bindings.get(owner);
    if (binding?.id.parent?.type === "RestElement" && binding.id.parent.parent === place.helper)
      return undefined;
    const global = !binding && owner.type === "Identifier" && owner.name !== "arguments";
    if (!place.visible || !(global || (binding && isTopLevel(binding, place.module)))) return node;
    this.watched.push(node);
    return undefined;
  }

  #name(id: Identifier, place: Place): Node | undefined {
    const { module, helper } = place;
    const binding = module.scopes.bindings.get(id);
    if (!binding) return id.name === "undefined" ? undefined : id;
    if (binding.reassigned || isMutated(binding)) return id;
    if (helper && isInside(binding.id, helper)) return undefined;
    if (!isTopLevel(binding, module)) {
      const declarator = binding.id.parent;
      const isConst =
        declarator?.type === "VariableDeclarator" &&
        (declarator.parent as { kind?: string }).kind === "const";
      const init = isConst && declarator.init;
      // What it reads was read when it was declared, where other names may be in scope.
      return init && !this.#check(init, { module, visible: false, depth: place.depth + 1 }) ? undefined : id;
    }
    if (this.#value(id, place).kind === "api") return undefined;
    const stays = this.#stays(binding, module);
    if (place.visible) (stays ? this.settled : this.watched).push(id);
    return stays || place.visible ? undefined : id;
  }

  /** Whether a name at the top of a module keeps its first value. An import follows its export's. */
  #stays(binding: Binding, module: Module): boolean {
    const specifier = binding.id.parent;
    const declaration = specifier?.parent;
    if (binding.reassigned || declaration?.type !== "ImportDeclaration") return !binding.reassigned;
    if (specifier?.type === "ImportNamespaceSpecifier") return true;
    const { project } = this.#evaluator;
    const from = project.imported(declaration.source.value, module);
    const name = specifier?.type === "ImportSpecifier" ? keyName(specifier.imported, false) : "default";
    const target = from && findExport(project, from, name as string);
    if (!target || "value" in target) return target !== undefined;
    const exported = target.module.scopes.bindings.get(target.node);
    if (!exported) return target.node.parent?.type === "ExportDefaultDeclaration";
    return !exported.reassigned && exported.id.parent?.parent?.type !== "ImportDeclaration";
  }

  #call(node: CallExpression, place: Place): Node | undefined {
    const callee = this.#value(node.callee, place);
    const method = callee.kind === "api" ? undefined : methodCall(node);
    const given = this.#all(node.arguments, place);
    if (callee.kind === "function") {
      const { module } = callee.frame;
      const result = soleResult(callee.node);
      const plain = callee.node.params.every(({ type }) => type === "Identifier" || type === "RestElement");
      if (!result || !plain || !capturesNothing(callee.node, module)) return node;
      const inside = this.#check(result, {
        module,
        helper: callee.node,
        visible: false,
        depth: place.depth + 1,
      });
      return inside ? node : (given ?? this.#check(node.callee, place));
    }
    if (!isBuilt(this.#value(node, place))) return node;
    // Each request gets a default of its own, which its handler may change.
    const fresh = method?.name === "default" && node.arguments.find((arg) => unwrap(arg).type !== "Literal");
    return fresh || given || (method && this.#check(method.receiver, place));
  }
}
