import type { Node } from "oxc-parser";
import type { Module } from "../../../source/module.js";
import { isFunction, keyName, unwrap } from "../../../source/syntax.js";

/** The fewest arguments with which a method of this name may do something with a router. */
const ARGUMENTS = new Map([
  ...["Router", "createApp"].map((name) => [name, 0] as const),
  ...["use", "route", "basePath"].map((name) => [name, 1] as const),
  ...["get", "post", "put", "patch", "delete", "del", "head", "options", "all", "query"].map(
    (name) => [name, 2] as const,
  ),
  ...["handle", "param", "openapi"].map((name) => [name, 2] as const),
  ["on", 3],
]);

const calleeOf = (call: Extract<Node, { type: "CallExpression" }>): Node => {
  const written = unwrap(call.callee);
  return written.type === "SequenceExpression" ? (written.expressions.at(-1) as Node) : written;
};

/** The name that a function or class is called by: its own, its variable's or its member's. */
export const nameOf = (node: Node): string | undefined => {
  let outer = node;
  // As in `const start = wrap(async () => {})`.
  while (outer.parent?.type === "CallExpression" || outer.parent?.type === "LogicalExpression")
    outer = outer.parent;
  const { parent } = outer;
  if (parent && "key" in parent && "computed" in parent) {
    return parent.key.type === "PrivateIdentifier" ? parent.key.name : keyName(parent.key, parent.computed);
  }
  const target =
    parent?.type === "AssignmentExpression"
      ? parent.left
      : parent?.type === "VariableDeclarator"
        ? parent.id
        : "id" in node
          ? (node.id as Node | null)
          : null;
  if (target?.type === "MemberExpression") return keyName(target.property, target.computed);
  return target?.type === "Identifier" ? target.name : undefined;
};

/** Guesses, by names alone, which functions lead to a registration. That decides only where effort is spent. */
export class Relevance {
  readonly #leading = new Set<Node>();
  readonly #callsByName = new Map<string, Node[]>();

  constructor(modules: readonly Module[]) {
    const pending = new Set<Node>();
    for (const module of modules) {
      for (const call of module.scopes.calls) {
        if (call.type !== "CallExpression") continue;
        const callee = calleeOf(call);
        const member = callee.type === "MemberExpression" ? callee : undefined;
        const id = member?.property ?? callee;
        const name = "name" in id && !member?.computed ? String(id.name) : "";
        if (!this.#callsByName.get(name)?.push(call)) this.#callsByName.set(name, [call]);
        const least = member?.computed ? 2 : member && ARGUMENTS.get(name);
        const chained = member?.object.type === "CallExpression" && least === 2 ? 1 : least;
        const edits =
          member?.object.type === "MemberExpression" && keyName(member.object.property, false) === "stack";
        if (edits || call.arguments.length >= (chained ?? Infinity)) pending.add(call);
      }
    }
    const names = new Set<string | undefined>([undefined, "constructor"]);
    for (const start of pending) {
      for (let node = start.parent; node && !this.#leading.has(node); node = node.parent) {
        if (!isFunction(node) && node.type !== "ClassDeclaration" && node.type !== "ClassExpression")
          continue;
        this.#leading.add(node);
        const name = nameOf(node);
        if (!names.has(name))
          for (const call of this.#callsByName.get(name as string) ?? []) pending.add(call);
        names.add(name);
      }
    }
  }

  leadsToRoutes(node: Node): boolean {
    return this.#leading.has(node);
  }

  /** Whether any call has this function's name. */
  seemsCalled(node: Node): boolean {
    return this.#callsByName.has(nameOf(node) ?? "?");
  }
}
