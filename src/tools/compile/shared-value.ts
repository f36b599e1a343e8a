import type { Node } from "oxc-parser";
import { match } from "ts-pattern";
import type { Module } from "../source/module.js";
import type { Binding } from "../source/scope.js";
import { isFunction, methodCall, unwrap, wrapped } from "../source/syntax.js";
import { builderNamed, type Made, methodNamed } from "./builders.js";
import { DEEPEST, type Definitions, readOnlyLiteral, soleResult } from "./definition.js";

/** What is known of a value that all requests share, such as a constant at the top of a module. */
export interface SharedValue {
  readonly kind: "shared";
  /** `fixed` is an object whose members stay as they are. */
  readonly content: "primitive" | "fixed" | "unknown";
  readonly made?: Made;
}

export const OPAQUE: SharedValue = { kind: "shared", content: "unknown" };
const FIXED: SharedValue = { kind: "shared", content: "fixed" };
const PRIMITIVE: SharedValue = { kind: "shared", content: "primitive" };

/** What these make is a schema, which `body.json` keeps, and no object of options, which it would read. */
const SCHEMA_LIBRARIES = /^(?:zod|valibot|arktype|io-ts|yup|effect|@valibot\/to-json-schema)(?:\/|$)/;

const isSchemaLibrary = (id: Node, module: Module): boolean => {
  const declaration = module.scopes.bindings.get(id)?.id.parent?.parent;
  return declaration?.type === "ImportDeclaration" && SCHEMA_LIBRARIES.test(declaration.source.value);
};

const isEnvironment = (node: Node, module: Module): boolean =>
  node.type === "MemberExpression" &&
  module.text.slice(node.start, node.end) === "process.env" &&
  !module.scopes.bindings.get(node.object);

/** Whether no code but a chain's `with` is given the value of this name, so that none can change it. */
export const isOnlyInCases = (binding: Binding): boolean =>
  binding.id.parent?.parent?.parent?.type !== "ExportNamedDeclaration" &&
  binding.references.every((use) => methodCall(wrapped(use).parent as Node)?.name === "with");

/** What the definition of an expression proves about its value. */
export const sharedValueOf = (written: Node, from: Module, definitions: Definitions): SharedValue => {
  const isSchema = (start: Node, within: Module, depth: number): boolean => {
    let root = unwrap(start);
    while (root.type === "CallExpression" || root.type === "MemberExpression") {
      root = unwrap(root.type === "CallExpression" ? root.callee : root.object);
    }
    if (isSchemaLibrary(root, within)) return true;
    const origin = definitions.of(root, within);
    const isCall = origin.kind === "source" && origin.node.type === "CallExpression";
    return isCall && depth < DEEPEST && isSchema(origin.node, origin.module, depth + 1);
  };

  const ofCall = (
    call: Extract<Node, { type: "CallExpression" }>,
    module: Module,
    depth: number,
  ): SharedValue => {
    const madeBy = (node: Node): Made | undefined => of(node, module, depth).made;
    const callee = definitions.of(call.callee, module);
    if (callee.kind === "source" && isFunction(callee.node)) {
      const result = soleResult(callee.node);
      return result ? of(result, callee.module, depth) : OPAQUE;
    }
    const method = callee.kind === "source" ? methodCall(call) : undefined;
    const piped = callee.kind === "api" && callee.name === "pipe" ? call.arguments.map(madeBy) : [];
    const made = method
      ? methodNamed(method.name, madeBy(method.receiver))?.made
      : piped.length > 0 && piped.every((one, at) => one === (at === 0 ? "filter" : "step"))
        ? "filter"
        : callee.kind === "api"
          ? builderNamed(callee.name)?.made
          : undefined;
    return made ? { ...FIXED, made } : isSchema(call, module, depth) ? FIXED : OPAQUE;
  };

  // Constants that each name the last one twice would take exponential time.
  let steps = 0;
  const of = (expression: Node, within: Module, depth: number): SharedValue => {
    const definition = definitions.of(expression, within);
    if (definition.kind !== "source") {
      const fromP = definition.kind === "api" && definition.name.startsWith("P.");
      return fromP ? { ...FIXED, made: "ts-pattern" } : FIXED;
    }
    const { module, node, binding } = definition;
    if (depth > DEEPEST || ++steps > DEEPEST ** 2) return OPAQUE;
    if (isFunction(node) || readOnlyLiteral(node)?.type.match(/^(?:Array|Object)Expression$/)) return FIXED;
    const primitiveIf = (...nodes: Node[]): SharedValue =>
      nodes.every((one) => of(one, module, depth + 1).content === "primitive") ? PRIMITIVE : OPAQUE;
    return match(node.type === "Literal" && "regex" in node ? undefined : (node as Node))
      .with(undefined, () => FIXED)
      .with({ type: "Literal" }, { type: "TemplateLiteral" }, () => PRIMITIVE)
      .with({ type: "BinaryExpression" }, { type: "UnaryExpression" }, () => PRIMITIVE)
      .with({ type: "LogicalExpression" }, ({ left, right }) => primitiveIf(left, right))
      .with({ type: "ConditionalExpression" }, ({ consequent, alternate }) =>
        primitiveIf(consequent, alternate),
      )
      .with({ type: "MemberExpression" }, ({ object }) =>
        isEnvironment(object, module) ? PRIMITIVE : OPAQUE,
      )
      .with({ type: "ArrayExpression" }, () => (binding && isOnlyInCases(binding) ? FIXED : OPAQUE))
      .with({ type: "CallExpression" }, (call) => ofCall(call, module, depth + 1))
      .otherwise(() => OPAQUE);
  };
  return of(written, from, 0);
};
