import type { Node } from "oxc-parser";
import type { Module } from "../../../source/module.js";
import { keyName } from "../../../source/syntax.js";
import { enclosingPattern } from "../../../source/target.js";
import { narrow } from "./choices.js";
import { defaultOf, exportAll } from "./compiled.js";
import type { Condition } from "./facts.js";
import type { Machine } from "./machine.js";
import { type Getter, Instance, type Scope, Unknown, type Value } from "./values.js";
import { bindingOf, declare, noteHolder } from "./variables.js";

const nameOf = (node: Node): string => keyName(node, false) as string;

/** Guards a getter against re-exports that go round in a circle. */
const acyclic = (get: () => Value): Getter => {
  let active = false;
  return () => {
    if (active) return new Unknown();
    active = true;
    try {
      return get();
    } finally {
      active = false;
    }
  };
};

const linkExports = (machine: Machine, scope: Scope, exports: Instance): void => {
  const local = (id: Node) => acyclic(() => machine.evaluate(id, scope));
  for (const [name, { id }] of scope.module.scopes.topLevel) {
    const declaration = enclosingPattern(id).parent;
    const statement = declaration?.type === "VariableDeclarator" ? declaration.parent : declaration;
    if (statement?.parent?.type === "ExportNamedDeclaration") exports.members.set(name, local(id));
  }
  for (const statement of scope.module.program.body) {
    if (/^Export/.test(statement.type)) exports.members.set("__esModule", true);
    if (statement.type === "ExportDefaultDeclaration") exports.members.set("default", new Unknown());
    if (statement.type !== "ExportNamedDeclaration" || statement.source) continue;
    for (const each of statement.specifiers) exports.members.set(nameOf(each.exported), local(each.local));
  }
};

const linkImports = (machine: Machine, scope: Scope, exports: Instance): void => {
  for (const statement of scope.module.program.body) {
    if (!("source" in statement) || !statement.source) continue;
    if ((statement.type === "ImportDeclaration" ? statement.importKind : statement.exportKind) === "type")
      continue;
    const source = machine.require(statement.source.value, scope.module);
    const imported = (name: string) =>
      acyclic(() => (name === "default" ? defaultOf(machine, source) : machine.member(source, name)));
    if (statement.type === "ImportDeclaration") {
      for (const each of statement.specifiers) {
        const name = each.type === "ImportSpecifier" ? nameOf(each.imported) : "default";
        const get = each.type === "ImportNamespaceSpecifier" ? () => source : imported(name);
        declare(machine, each.local, scope, get);
        const binding = bindingOf(each.local, scope);
        if (binding) noteHolder(machine, binding, get(undefined));
      }
    } else if (statement.type === "ExportNamedDeclaration") {
      for (const each of statement.specifiers)
        exports.members.set(nameOf(each.exported), imported(nameOf(each.local)));
    } else if (statement.exported) exports.members.set(nameOf(statement.exported), source);
    else exportAll(machine, source, exports);
  }
};

const EXPORTS = /^(?:(?:module\.)?exports\b|Object\.defineProperty\(exports\b)/;

/**
 * An async `main()` is followed to its end at once. But a chunk that it imports may import this module in
 * turn, and would find the exports that are assigned below the call.
 */
const inOrderOfEffect = ({ program: { body }, text, scopes }: Module): readonly Node[] => {
  const at = body.findLastIndex(({ start }) => !EXPORTS.test(text.slice(start, start + 32)));
  const last = body[at];
  const name =
    last?.type === "ExpressionStatement"
      ? /^([\w$]+)\(\)/.exec(text.slice(last.start, last.end))?.[1]
      : undefined;
  const called = scopes.topLevel.get(name ?? "")?.id.parent;
  return last && called?.type === "FunctionDeclaration" && called.async
    ? [...body.toSpliced(at, 1), last]
    : body;
};

/** Runs each module once, in either module system. */
export class Modules {
  readonly #machine: Machine;
  readonly #loaded = new Map<Module, { readonly load: Condition; readonly record: Instance }>();

  constructor(machine: Machine) {
    this.#machine = machine;
  }

  get all(): Module[] {
    return [...this.#loaded.keys()];
  }

  /** The `module` of CommonJS, once it has begun to load. */
  recordOf(module: Module): Instance | undefined {
    return this.#loaded.get(module)?.record;
  }

  exportsOf(module: Module): Value {
    return narrow(this.#machine, this.recordOf(module)?.members.get("exports") as Value);
  }

  load(module: Module): Value {
    const machine = this.#machine;
    const loaded = this.#loaded.get(module);
    const load = loaded?.load ?? machine.facts.fresh();
    machine.facts.imply(load, machine.local);
    if (loaded) return this.exportsOf(module);
    machine.loading(load, () => {
      const [record, exports] = [new Instance(machine.when), new Instance(machine.when)];
      record.members.set("exports", exports);
      record.open = true;
      exports.open = module.problem !== undefined;
      this.#loaded.set(module, { load, record });
      const receiver = { self: exports, args: [], callee: undefined };
      const scope: Scope = {
        variables: new Map(),
        outer: undefined,
        module,
        owner: undefined,
        receiver,
        home: machine.when,
      };
      machine.site = { module, node: module.program };
      linkExports(machine, scope, exports);
      linkImports(machine, scope, exports);
      machine.execute(inOrderOfEffect(module), scope);
    });
    return this.exportsOf(module);
  }
}
