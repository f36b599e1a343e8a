// The evaluator reads a program as its author most likely meant it. What is built once needs a proof, so names are
// followed here, and only along declarations that the language keeps from changing.
import type { Node } from "oxc-parser";
import { match, P } from "ts-pattern";
import { apiMember } from "../evaluation/libraries.js";
import { findExport, namespaceOf } from "../evaluation/link.js";
import type { Api, SourceNode, Value } from "../evaluation/value.js";
import type { Module } from "../source/module.js";
import { isMutated } from "../source/mutation.js";
import type { Project } from "../source/project.js";
import type { Binding } from "../source/scope.js";
import { type FunctionNode, keyName, methodCall, unwrap } from "../source/syntax.js";

/** What a name stands for: a library's export, a module, or the expression at which following it ends. */
export type Definition =
  | Api
  | Extract<Value, { kind: "namespace" }>
  | ({ readonly kind: "source"; readonly binding?: Binding } & SourceNode);

/** Bounds the names and helpers that are followed, which may be recursive. */
export const DEEPEST = 50;

const asDefinition = (value: Value | undefined): Definition | undefined =>
  value?.kind === "api" || value?.kind === "namespace" ? value : undefined;

/** The literal in `literal as const` or `Object.freeze(literal)`. */
export const readOnlyLiteral = (node: Node): Node | undefined => {
  const call = methodCall(node);
  const frozen =
    call?.name === "freeze" && call.receiver.type === "Identifier" && call.receiver.name === "Object";
  if (frozen) return call.call.arguments[0] && unwrap(call.call.arguments[0]);
  const asConst = match(node.parent as unknown)
    .with({ type: "TSAsExpression", typeAnnotation: { typeName: { name: "const" } } }, () => true)
    .otherwise(() => false);
  return asConst ? node : undefined;
};

/** The expression that a function returns, if that is all it does. */
export const soleResult = ({ body, async, generator }: FunctionNode): Node | undefined => {
  if (async || generator || !body) return undefined;
  if (body.type !== "BlockStatement") return body;
  const [only, ...more] = body.body;
  return only?.type === "ReturnStatement" && more.length === 0 ? (only.argument ?? undefined) : undefined;
};

/** Whether a name is never assigned again. A `var` has two values: it is `undefined` first. */
export const isSetOnce = ({ id, reassigned }: Binding): boolean => {
  let declaration: Node | null | undefined = id.parent;
  while (declaration && /Pattern$|^(?:Property|RestElement|VariableDeclarator)$/.test(declaration.type)) {
    declaration = declaration.parent;
  }
  return !reassigned && !(declaration?.type === "VariableDeclaration" && declaration.kind === "var");
};

/** Follows names to their definitions, across the project's modules. */
export class Definitions {
  readonly #project: Project;

  constructor(project: Project) {
    this.#project = project;
  }

  of(written: Node, module: Module, depth = 0): Definition {
    const node = unwrap(written);
    const found = depth < DEEPEST ? this.#followed(node, module, depth + 1) : undefined;
    return found ?? { kind: "source", module, node };
  }

  /** Whether a name keeps its first value. An import follows its export's. */
  stays(binding: Binding, module: Module, depth = 0): boolean {
    const specifier = binding.id.parent;
    if (specifier?.parent?.type !== "ImportDeclaration") return isSetOnce(binding);
    if (specifier.type === "ImportNamespaceSpecifier") return true;
    const name = specifier.type === "ImportSpecifier" ? keyName(specifier.imported, false) : "default";
    const from = this.#project.imported(specifier.parent.source.value, module);
    return from !== undefined && depth < DEEPEST && this.exportStays(from, name as string, depth + 1);
  }

  exportStays(from: Module, name: string, depth = 0): boolean {
    const target = findExport(this.#project, from, name);
    if (!target || "value" in target) return target !== undefined;
    const { module, node } = target;
    if (node.parent?.type === "ExportDefaultDeclaration") {
      // `export default function f` is a name, which can be assigned.
      return !("id" in node && node.id && module.scopes.bindings.get(node.id)?.reassigned);
    }
    const binding = module.scopes.bindings.get(node);
    const isCommonJs = /^(?:AssignmentExpression|TSExportAssignment)$/.test(node.parent?.type ?? "");
    return !isCommonJs && binding !== undefined && this.stays(binding, module, depth);
  }

  #followed(node: Node, module: Module, depth: number): Definition | undefined {
    return match(node)
      .with({ type: "Identifier" }, () => {
        const binding = module.scopes.bindings.get(node);
        const found = binding && isSetOnce(binding) ? this.#declared(binding.id, module, depth) : undefined;
        if (!binding || found?.kind !== "source") return found;
        return isMutated(binding) ? undefined : { binding, ...found };
      })
      .with({ type: "MemberExpression" }, ({ object, property, computed }) =>
        this.#member(this.of(object, module, depth), keyName(property, computed), depth),
      )
      .with(
        {
          type: "AwaitExpression",
          argument: { type: "ImportExpression", source: { value: P.select(P.string) } },
        },
        (specifier) => asDefinition(namespaceOf(this.#project, specifier, module)),
      )
      .otherwise(() => undefined);
  }

  #declared(target: Node, module: Module, depth: number): Definition | undefined {
    const parent = target.parent as Node;
    if (parent.parent?.type === "ImportDeclaration") {
      const from = asDefinition(namespaceOf(this.#project, parent.parent.source.value, module));
      if (parent.type === "ImportNamespaceSpecifier") return from;
      const name = parent.type === "ImportSpecifier" ? keyName(parent.imported, false) : "default";
      return this.#member(from, name, depth);
    }
    if (parent.type === "FunctionDeclaration") {
      return parent.id === target ? { kind: "source", module, node: parent } : undefined;
    }
    if (parent.type === "VariableDeclarator")
      return parent.init ? this.of(parent.init, module, depth) : undefined;
    if (parent.type !== "Property") return undefined;
    const owner = this.#declared(parent.parent as Node, module, depth);
    return this.#member(owner, keyName(parent.key, parent.computed), depth);
  }

  #member(owner: Definition | undefined, name: string | undefined, depth: number): Definition | undefined {
    if (owner === undefined || name === undefined) return undefined;
    return match(owner)
      .returnType<Definition | undefined>()
      .with({ kind: "api" }, (api) => apiMember(api, name))
      .with({ kind: "namespace" }, ({ module }) => {
        const target = this.exportStays(module, name) ? findExport(this.#project, module, name) : undefined;
        return (
          target &&
          ("value" in target ? asDefinition(target.value) : this.of(target.node, target.module, depth))
        );
      })
      .with({ kind: "source" }, ({ module, node }) => {
        const literal = readOnlyLiteral(node);
        const members = literal?.type === "ObjectExpression" ? literal.properties : [];
        // A later spread or computed key could replace it.
        const last = members.findLast(
          (one) => one.type !== "Property" || (keyName(one.key, one.computed) ?? name) === name,
        );
        const named = last?.type === "Property" && last.kind === "init" && keyName(last.key, last.computed);
        return named ? this.of(last.value, module, depth) : undefined;
      })
      .exhaustive();
  }
}
