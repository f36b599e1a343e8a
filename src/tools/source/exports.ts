import type { Node } from "oxc-parser";
import type { Module } from "./module.js";
import { keyName, unwrap } from "./syntax.js";
import { enclosingPattern } from "./target.js";

/** An expression or declared name of the module itself, or a name (`*` for all) of another module. */
export type Export = { readonly node: Node } | { readonly from: string; readonly name: string };

export interface Exports {
  readonly named: ReadonlyMap<string, Export>;
  /** The specifiers of `export * from`. */
  readonly stars: readonly string[];
  /** What is assigned to `module.exports`. */
  readonly whole: Node | undefined;
}

const isModuleExports = (node: Node): boolean =>
  node.type === "MemberExpression" &&
  node.object.type === "Identifier" &&
  node.object.name === "module" &&
  keyName(node.property, node.computed) === "exports";

/** The name that a CommonJS assignment exports; `*` for `module.exports` itself. */
export const commonJsName = (assignment: Node): string | undefined => {
  if (assignment.type !== "AssignmentExpression" || assignment.parent?.parent?.type !== "Program")
    return undefined;
  const target = unwrap(assignment.left);
  if (isModuleExports(target)) return "*";
  if (target.type !== "MemberExpression") return undefined;
  const { object } = target;
  const exported = isModuleExports(object) || (object.type === "Identifier" && object.name === "exports");
  return exported ? keyName(target.property, target.computed) : undefined;
};

const collect = (module: Module): Exports => {
  const named = new Map<string, Export>();
  const stars: string[] = [];
  let whole: Node | undefined;
  const nameOf = (node: Node): string => keyName(node, false) as string;

  for (const [name, { id }] of module.scopes.topLevel) {
    const declaration = enclosingPattern(id).parent;
    const statement = declaration?.type === "VariableDeclarator" ? declaration.parent : declaration;
    if (statement?.parent?.type === "ExportNamedDeclaration") named.set(name, { node: id });
  }
  for (const statement of module.program.body) {
    if (statement.type === "ExportDefaultDeclaration") named.set("default", { node: statement.declaration });
    else if (statement.type === "TSExportAssignment") whole = statement.expression;
    else if (statement.type === "ExportAllDeclaration" && statement.exportKind !== "type") {
      const from = statement.source.value;
      if (statement.exported) named.set(nameOf(statement.exported), { from, name: "*" });
      else stars.push(from);
    } else if (statement.type === "ExportNamedDeclaration") {
      const from = statement.source?.value;
      for (const { local, exported } of statement.specifiers) {
        named.set(nameOf(exported), from === undefined ? { node: local } : { from, name: nameOf(local) });
      }
    } else if (statement.type === "ExpressionStatement" && "right" in statement.expression) {
      const name = commonJsName(statement.expression);
      if (name === "*") whole = statement.expression.right;
      else if (name !== undefined) named.set(name, { node: statement.expression.right });
    }
  }
  return { named, stars, whole };
};

const collected = new WeakMap<Module, Exports>();

/** What a module exports, in either module system. */
export const exportsOf = (module: Module): Exports => {
  if (!collected.has(module)) collected.set(module, collect(module));
  return collected.get(module) as Exports;
};
