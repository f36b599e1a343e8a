import { type CallExpression, type ImportExpression, type Node, type Program, visitorKeys } from "oxc-parser";
import { type FunctionNode, type Identifier, isFunction } from "./syntax.js";
import { enclosingPattern, isAssigned, isLabel } from "./target.js";

/** A declared name. */
export interface Binding {
  /** The identifier that declares it. */
  readonly id: Identifier;
  /** The function whose calls each have their own copy of it; `undefined` at the top of a module. */
  readonly owner: FunctionNode | undefined;
  references: Identifier[];
  /** Whether it is assigned or declared again, so that its first value may not be its only one. */
  reassigned: boolean;
}

/** What one pass over a module learns. The pass also sets `parent` on each node that it visits. */
export interface Scopes {
  /** The binding that an identifier declares or refers to. A global has none. */
  readonly bindings: { get(node: Node): Binding | undefined };
  readonly topLevel: ReadonlyMap<string, Binding>;
  /** Every call and `import()`, outer ones first. */
  readonly calls: readonly (CallExpression | ImportExpression)[];
}

interface Scope {
  readonly outer: Scope | undefined;
  readonly owner: FunctionNode | undefined;
  /** Whether `var` stops here. */
  readonly hoists: boolean;
  /** Most scopes have one name, and need no map. */
  names: Binding | Map<string, Binding> | undefined;
}

const BLOCKS =
  /^(?:BlockStatement|For(?:In|Of)?Statement|SwitchStatement|CatchClause|ClassExpression|TSEnumBody)$/;
const TYPES_ONLY =
  /^TS(?:TypeAnnotation|TypeParameter\w+|TypeAliasDeclaration|InterfaceDeclaration|DeclareFunction|TypeQuery|TypeReference|\w+Type|TypeLiteral)$/;

type Member = Extract<Node, { type: "MemberExpression" }>;
type Link = CallExpression | Member;
type Role = "hoists" | "block" | "types" | "other";

const roles = new Map<string, Role>([
  ["StaticBlock", "hoists"],
  ["TSModuleBlock", "hoists"],
]);
const roleOf = (type: string): Role => {
  const known = roles.get(type);
  if (known) return known;
  const role = BLOCKS.test(type) ? "block" : TYPES_ONLY.test(type) ? "types" : "other";
  roles.set(type, role);
  return role;
};

/** The scope in which this identifier declares its name, if it declares one. */
const declaredIn = (id: Identifier, scope: Scope): Scope | undefined => {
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

/** A node with what the pass writes on it. To look a binding up in a map of nodes takes several times as long. */
type Marked = Node & { parent?: Node | null; binding?: Binding | undefined };

const bindings: Scopes["bindings"] = { get: (node: Marked) => node.binding };

const bindingIn = ({ names }: Scope, name: string): Binding | undefined =>
  names instanceof Map ? names.get(name) : names?.id.name === name ? names : undefined;

const declare = (id: Identifier & Marked, scope: Scope): void => {
  const { names, owner } = scope;
  const earlier = bindingIn(scope, id.name);
  id.binding = earlier ?? { id, owner, references: [], reassigned: false };
  if (earlier) earlier.reassigned = true;
  else if (!names) scope.names = id.binding;
  else
    scope.names = (names instanceof Map ? names : new Map([[names.id.name, names]])).set(id.name, id.binding);
};

const resolve = (id: Identifier & Marked, from: Scope | undefined): void => {
  const { name } = id;
  let binding: Binding | undefined;
  for (let scope = from; scope && !binding; scope = scope.outer) binding = bindingIn(scope, name);
  id.binding = binding;
  // The first push would make room for 17, and most names are used once.
  if (binding?.references.length === 0) binding.references = [id];
  else binding?.references.push(id);
};

/** The scope of what stands in a node; `undefined` if it holds only types. */
const scopeInside = (node: Node, scope: Scope): Scope | undefined => {
  if (isFunction(node)) return { outer: scope, owner: node, hoists: true, names: undefined };
  const role = roleOf(node.type);
  if (role === "other" || role === "types") return role === "other" ? scope : undefined;
  return { outer: scope, owner: scope.owner, hoists: role === "hoists", names: undefined };
};

/** What lies deeper is put off, so that no nesting can use up the stack. */
const DEEPEST = 400;

/** Finds the declaration behind every identifier. The commonest nodes are spelled out, as this is much of a run. */
export const analyzeScopes = (program: Program): Scopes => {
  const calls: (CallExpression | ImportExpression)[] = [];
  const uses: Identifier[] = [];
  const scopesOfUses: Scope[] = [];
  const assignable: (Identifier & Marked)[] = [];
  const links: Link[] = [];
  const putOff: [Node, Scope][] = [];
  const topLevel = new Map<string, Binding>();

  const name = (id: Identifier, parent: Node, scope: Scope): void => {
    if (isLabel(id, parent)) return;
    const home = declaredIn(id, scope);
    if (home) declare(id, home);
    else {
      uses.push(id);
      scopesOfUses.push(scope);
      assignable.push(id);
    }
  };

  /** A node that stands where it can only be read. */
  const operand = (node: Marked, parent: Node, scope: Scope, depth: number): void => {
    node.parent = parent;
    const { type } = node;
    if (type === "Identifier") {
      uses.push(node);
      scopesOfUses.push(scope);
    } else if (type !== "Literal") inside(node, scope, depth + 1);
  };

  const operands = (nodes: readonly (Node | null)[], parent: Node, scope: Scope, depth: number): void => {
    for (let at = 0; at < nodes.length; at++) if (nodes[at]) operand(nodes[at] as Node, parent, scope, depth);
  };

  const child = (node: Marked | null, parent: Node, scope: Scope, depth: number): void => {
    if (!node) return;
    node.parent = parent;
    if (node.type === "Identifier") name(node, parent, scope);
    else inside(node, scope, depth + 1);
  };

  /** A run of calls and members, in the order in which it is written. It may be thousands long. */
  const chain = (end: Link, scope: Scope, depth: number): void => {
    const base = links.length;
    for (let link = end; ; ) {
      links.push(link);
      const isCall = link.type === "CallExpression";
      if (isCall) calls.push(link as CallExpression);
      const next: Marked = isCall ? (link as CallExpression).callee : (link as Member).object;
      const { type } = next;
      if (type !== "CallExpression" && type !== "MemberExpression") {
        operand(next, link, scope, depth);
        break;
      }
      next.parent = link;
      link = next;
    }
    while (links.length > base) {
      const link = links.pop() as Link;
      if (link.type === "CallExpression") {
        if (link.typeArguments) (link.typeArguments as Marked).parent = link;
        operands(link.arguments, link, scope, depth);
      } else if (link.computed) operand(link.property, link, scope, depth);
      else (link.property as Marked).parent = link;
    }
  };

  const inside = (node: Node, outer: Scope, depth: number): void => {
    const { type } = node;
    if (depth > DEEPEST) putOff.push([node, outer]);
    else if (type === "CallExpression" || type === "MemberExpression") chain(node, outer, depth);
    else if (type === "ArrayExpression") operands(node.elements, node, outer, depth);
    else if (type !== "Literal") {
      if (type === "ImportExpression") calls.push(node);
      const scope = scopeInside(node, outer);
      const keys = (scope && visitorKeys[type]) ?? [];
      for (let index = 0; index < keys.length; index++) {
        const held = (node as unknown as Record<string, Node | (Node | null)[] | null>)[
          keys[index] as string
        ];
        if (!held) continue;
        if (!Array.isArray(held)) child(held, node, scope as Scope, depth);
        else for (let at = 0; at < held.length; at++) child(held[at] as Node, node, scope as Scope, depth);
      }
    }
  };

  putOff.push([program, { outer: undefined, owner: undefined, hoists: true, names: topLevel }]);
  for (const [node, scope] of putOff) inside(node, scope, 0);
  // Only now, because a name may be used above its declaration.
  for (let at = 0; at < uses.length; at++) resolve(uses[at] as Identifier, scopesOfUses[at]);
  assignable.forEach((id) => {
    if (id.binding && isAssigned(id)) id.binding.reassigned = true;
  });
  return { bindings, topLevel, calls };
};
