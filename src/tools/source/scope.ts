import type { CallExpression, ImportExpression, Node, Program } from "oxc-parser";
import { type FunctionNode, type Identifier, isFunction, walk, wrapped } from "./syntax.js";

/** A declared name. */
export interface Binding {
  /** The identifier that declares it. */
  readonly id: Identifier;
  /** The function whose calls each have their own copy of it; `undefined` at the top of a module. */
  readonly owner: FunctionNode | undefined;
  readonly references: Identifier[];
  /** Whether it is assigned or declared again, so that its first value may not be its only one. */
  reassigned: boolean;
}

/** What one pass over a module learns. The pass also sets `parent` on each node that it visits. */
export interface Scopes {
  /** The binding that an identifier declares or refers to. A global has none. */
  readonly bindings: ReadonlyMap<Node, Binding>;
  readonly topLevel: ReadonlyMap<string, Binding>;
  /** Every call and `import()`, outer ones first. */
  readonly calls: readonly (CallExpression | ImportExpression)[];
}

interface Scope {
  readonly outer: Scope | undefined;
  readonly owner: FunctionNode | undefined;
  /** Whether `var` stops here. */
  readonly hoists: boolean;
  names: Map<string, Binding> | undefined;
}

const BLOCKS =
  /^(?:BlockStatement|For(?:In|Of)?Statement|SwitchStatement|CatchClause|ClassExpression|TSEnumBody)$/;
const TYPES_ONLY =
  /^TS(?:TypeAnnotation|TypeParameter\w+|TypeAliasDeclaration|InterfaceDeclaration|DeclareFunction|TypeQuery|TypeReference|\w+Type|TypeLiteral)$/;

const roles = new Map<string, "block" | "types" | "other">();
const roleOf = (type: string): string => {
  if (!roles.has(type))
    roles.set(type, BLOCKS.test(type) ? "block" : TYPES_ONLY.test(type) ? "types" : "other");
  return roles.get(type) as string;
};

/** The whole destructuring pattern that a target is part of; the target itself if it stands alone. */
export const enclosingPattern = (target: Node): Node => {
  let node = wrapped(target);
  for (let parent = node.parent; parent; parent = node.parent) {
    const inside =
      parent.type === "ArrayPattern" ||
      parent.type === "ObjectPattern" ||
      parent.type === "RestElement" ||
      parent.type === "TSParameterProperty" ||
      (parent.type === "AssignmentPattern" && parent.left === node) ||
      (parent.type === "Property" && parent.value === node && parent.parent?.type === "ObjectPattern");
    if (!inside) break;
    node = parent;
  }
  return node;
};

/** Whether this identifier or member is written to. */
export const isAssigned = (target: Node): boolean => {
  const node = enclosingPattern(target);
  const parent = node.parent;
  switch (parent?.type) {
    case "AssignmentExpression":
    case "ForInStatement":
    case "ForOfStatement":
      return parent.left === node;
    case "UnaryExpression":
      return parent.operator === "delete";
    default:
      return parent?.type === "UpdateExpression";
  }
};

/** Whether all that stands directly in this node is read: the commonest place for a name. */
const isOperand = ({ type }: Node): boolean => type === "CallExpression" || type === "ArrayExpression";

/** Whether an identifier is a mere name, of a property or a label, and so no variable. */
const isLabel = (id: Identifier, parent: Node): boolean => {
  if (parent.type === "MemberExpression") return parent.property === id && !parent.computed;
  if (parent.type === "ImportSpecifier") return parent.local !== id;
  if (parent.type === "ExportSpecifier") {
    return parent.local !== id || Boolean((parent.parent as { source?: unknown }).source);
  }
  if (parent.type === "ExportAllDeclaration" || parent.type === "MetaProperty") return true;
  if ("key" in parent) return parent.key === id && !("computed" in parent && parent.computed);
  return "label" in parent && parent.label === id;
};

/** The scope in which this identifier declares its name, if it declares one. */
const declaredIn = (id: Identifier, scope: Scope): Scope | undefined => {
  if (id.parent?.type === "MemberExpression") return undefined;
  const node = enclosingPattern(id);
  const parent = node.parent as Node;
  if (parent.type === "VariableDeclarator" && parent.id === node) {
    let home = scope;
    if ((parent.parent as { kind: string }).kind === "var") while (!home.hoists) home = home.outer as Scope;
    return home;
  }
  if (isFunction(parent)) {
    if (parent.id === node) return parent.type === "FunctionDeclaration" ? scope.outer : scope;
    return (parent.params as Node[]).includes(node) ? scope : undefined;
  }
  if (parent.type === "CatchClause") return scope;
  if (parent.type.startsWith("Import") && "local" in parent) return scope;
  return "id" in parent && parent.id === node ? scope : undefined;
};

/** Finds the declaration behind every identifier. */
export const analyzeScopes = (program: Program): Scopes => {
  const bindings = new Map<Node, Binding>();
  const calls: (CallExpression | ImportExpression)[] = [];
  const uses: Identifier[] = [];
  const scopesOfUses: Scope[] = [];
  const topLevel = new Map<string, Binding>();

  const declare = (id: Identifier, scope: Scope): void => {
    scope.names ??= new Map();
    const earlier = scope.names.get(id.name);
    if (earlier) earlier.reassigned = true;
    const binding = earlier ?? { id, owner: scope.owner, references: [], reassigned: false };
    scope.names.set(id.name, binding);
    bindings.set(id, binding);
  };

  const top: Scope = { outer: undefined, owner: undefined, hoists: true, names: topLevel };
  walk(program, top, (node, scope, parent) => {
    if (parent) (node as { parent?: Node }).parent = parent;
    if (node.type === "Identifier") {
      const home = isOperand(parent as Node)
        ? undefined
        : !isLabel(node, parent as Node) && declaredIn(node, scope);
      if (home) declare(node, home);
      else if (home === undefined) {
        uses.push(node);
        scopesOfUses.push(scope);
      }
      return undefined;
    }
    if (node.type === "Literal") return undefined;
    if (node.type === "CallExpression" || node.type === "ImportExpression") {
      calls.push(node);
      return scope;
    }
    if (isFunction(node)) return { outer: scope, owner: node, hoists: true, names: undefined };
    const role = roleOf(node.type);
    const hoists = node.type === "StaticBlock" || node.type === "TSModuleBlock";
    if (hoists || role === "block") return { outer: scope, owner: scope.owner, hoists, names: undefined };
    return role === "types" ? undefined : scope;
  });

  // Only now, because a name may be used above its declaration.
  uses.forEach((id, index) => {
    let scope = scopesOfUses[index];
    while (scope && !scope.names?.has(id.name)) scope = scope.outer;
    const binding = scope?.names?.get(id.name);
    if (!binding) return;
    bindings.set(id, binding);
    binding.references.push(id);
    if (!isOperand(id.parent as Node) && isAssigned(id)) binding.reassigned = true;
  });
  return { bindings, topLevel, calls };
};
