import { dirname, resolve } from "node:path";
import type { Node } from "oxc-parser";
import { apiMember, library, libraryExports } from "../evaluation/libraries.js";
import { primitive, type SourceNode, stringOf, UNDEFINED, type Value } from "../evaluation/value.js";
import { exportsOf } from "../source/exports.js";
import { isEsModule, staticImportsOf } from "../source/imports.js";
import type { Module } from "../source/module.js";
import type { Project } from "../source/project.js";
import type { Machine } from "./machine.js";
import { and, type Condition, given } from "./state/condition.js";
import { ABSENT, type Reference, Scope } from "./state/heap.js";
import { newList } from "./state/list.js";
import { defineMember, entriesOf, newObject } from "./state/object.js";
import { type Symbolic, symbolic, Trait } from "./state/symbolic.js";
import { newControl } from "./syntax/function.js";
import { hoist, runAll } from "./syntax/statement.js";
import { declareVariable, readBinding } from "./syntax/variable.js";

/** A module that is running, or has run. */
interface Instance {
  readonly scope: Scope;
  readonly namespace: Value;
  /** What has come to hold once it has run, such as that it has not thrown. */
  path: Condition;
  default?: Value;
  /** The `module` of CommonJS. */
  commonJs?: Reference;
}

/** Packages that are known to leave what they are given as it is. */
const HARMLESS =
  /^(?:node:|(?:zod|valibot|arktype|io-ts|fp-ts|yup|joi|superstruct|jose|@sinclair\/typebox)(?:\/|$))/;
const BUILT_IN =
  /^(?:assert|async_hooks|crypto|events|fs|http|https|module|os|path|process|stream|url|util)(?:\/|$)/;

/** Runs each module once, and links imports to exports. */
export class Modules {
  readonly instances: Map<Module, Instance> = new Map();
  /** The condition under which each module is loaded at all, where a program has several entry points. */
  loadedIf: ReadonlyMap<Module, Condition> = new Map();
  /** The modules that have run, each after those that it imports. */
  readonly finished: Module[] = [];
  /** The modules that nothing imports by name. */
  entries: readonly Module[] = [];
  readonly #machine: Machine;
  readonly #project: Project;
  readonly #outside = new Map<string, Value>();

  constructor(machine: Machine, project: Project) {
    this.#machine = machine;
    this.#project = project;
  }

  /** Runs a module unless it has run, and goes on under what then holds. */
  run(module: Module, condition: Condition = true): Instance {
    const { state } = this.#machine;
    const instance = this.instances.get(module) ?? this.#start(module, condition);
    const path = and(state.path, instance.path);
    if (path !== false) state.path = path;
    return instance;
  }

  #start(module: Module, condition: Condition): Instance {
    const machine = this.#machine;
    const { state, control, thrown } = machine;
    const { path, deferredSince, repeatedSince, task, forRoutes } = state;
    const { effort } = machine;
    const left = effort.limit - effort.spent;
    const entry = and(this.loadedIf.get(module) ?? true, condition) || true;
    Object.assign(state, { path: entry, deferredSince: 0, repeatedSince: 0, task: undefined });
    Object.assign(machine, { control: newControl(), thrown: [] });
    const scope = new Scope(module, state.birth());
    const instance: Instance = { scope, namespace: { kind: "namespace", module }, path: true };
    this.instances.set(module, instance);
    // Working out the scopes is what links each node to its parent.
    const { body } = module.scopes && module.program;
    hoist(machine, body, scope);
    for (const { specifier } of staticImportsOf(module)) {
      const imported = library(specifier) ? undefined : this.#project.imported(specifier, module);
      if (imported) this.run(imported, condition);
    }
    runAll(machine, body, scope, (node) => {
      machine.control.resumed = undefined;
      machine.effort.allow(module, true);
      state.forRoutes = machine.effort.routing.has(module);
      if (node.type === "ExportDefaultDeclaration" && state.path !== false)
        this.#runDefault(node.declaration, instance);
    });
    if ((state.path as Condition) !== false) instance.path = given(state.path, entry);
    this.finished.push(module);
    Object.assign(state, { path, deferredSince, repeatedSince, task, forRoutes });
    effort.limit = effort.spent + left;
    Object.assign(machine, { control, thrown });
    return instance;
  }

  #runDefault(node: Node, instance: Instance): void {
    const { scope } = instance;
    const id = node.type === "FunctionDeclaration" || node.type === "ClassDeclaration" ? node.id : null;
    if (node.type.startsWith("TS") && node.type.match(/Declar/)) return;
    if (id && node.type === "FunctionDeclaration") return;
    instance.default = this.#machine.evaluate(node, scope);
    if (id) declareVariable(this.#machine, id, instance.default, scope);
  }

  /** `module` in a CommonJS file. */
  commonJs(site: SourceNode): Reference {
    const instance = this.instances.get(site.module) as Instance;
    if (!instance.commonJs) {
      const at = { module: site.module, node: site.module.program };
      const [module, exports] = [newObject(this.#machine, at), newObject(this.#machine, site)];
      for (const object of [module, exports]) Object.assign(object, { birth: instance.scope.birth });
      module.member("exports").value = exports;
      instance.commonJs = module;
    }
    return instance.commonJs;
  }

  load(written: Value, site: SourceNode, required: boolean): Value {
    return this.#machine.state.each(written, site, (value) => {
      const specifier = stringOf(value);
      if (specifier === undefined) return this.#loadAny(value, site);
      const known = library(specifier);
      const module = known ? undefined : this.#project.imported(specifier, site.module);
      if (!module) return known ?? this.#loadOutside(specifier, site, required);
      const { namespace, commonJs } = this.run(module, this.#condition(site));
      return required && commonJs ? this.#machine.get(commonJs, "exports", site) : namespace;
    });
  }

  /** The condition under which a module is loaded from here, beyond that this one is. */
  #condition(site: SourceNode): Condition {
    const { state } = this.#machine;
    return state.deferredSince > 0
      ? state.unknownCondition(site)
      : given(state.path, this.loadedIf.get(site.module) ?? true);
  }

  /** An import by a name that is unknown may load any module that nothing else does, or any in its folder. */
  #loadAny(specifier: Value, site: SourceNode): Value {
    const { origin } = specifier as Symbolic;
    const start =
      origin && /^(?:template|\+)$/.test(origin.operator) ? stringOf(origin.operands[0]) : undefined;
    const folder = start?.startsWith(".")
      ? resolve(dirname(site.module.file), `${start}_`).slice(0, -1)
      : undefined;
    const candidates = folder
      ? this.#project.modules.filter(({ file }) => file.startsWith(folder))
      : start
        ? []
        : this.entries;
    const { state } = this.#machine;
    for (const module of candidates) {
      if (module === site.module || (!folder && this.instances.has(module))) continue;
      const { path } = state;
      this.#machine.escape(this.run(module, state.unknownCondition(site)).namespace, "lost", site);
      state.path = path;
    }
    return symbolic(site, state.traits);
  }

  /** A JSON file, or else a package: one value for each, so that two uses of one export are the same. */
  #loadOutside(written: string, site: SourceNode, required: boolean): Value {
    const specifier = BUILT_IN.test(written) ? `node:${written}` : written;
    this.#machine.state.risks++;
    if (specifier === "node:process") return this.#machine.global("process", site);
    const json = specifier.endsWith(".json") ? this.#project.importedJson(specifier, site.module) : undefined;
    const key =
      json?.file ?? (specifier.startsWith(".") ? resolve(dirname(site.module.file), specifier) : specifier);
    let value = this.#outside.get(key);
    if (!value) {
      value = json
        ? this.#valueOfJson(json.data, site)
        : symbolic(
            site,
            Trait.imported | (HARMLESS.test(key) ? Trait.harmless : 0),
            key.startsWith("node:") ? key : `import ${key}`,
          );
      this.#outside.set(key, value);
    }
    if (!json || required) return value;
    const { entries } = entriesOf(this.#machine, value, site);
    const members = new Map([
      ...entries.map(({ key: name, value: member }) => [name as string, member] as const),
      ["default", value],
    ]);
    return { kind: "object", members, keys: new Map() };
  }

  #valueOfJson(data: unknown, site: SourceNode): Value {
    if (typeof data !== "object" || data === null) return primitive(data as string);
    const inner = (item: unknown): Value => this.#valueOfJson(item, site);
    const object = Array.isArray(data)
      ? newList(this.#machine, data.map(inner), site)
      : newObject(this.#machine, site);
    for (const [key, item] of Array.isArray(data) ? [] : Object.entries(data)) {
      defineMember(this.#machine, object, key, inner(item), site);
    }
    return object;
  }

  /** What a module exports under a name; `undefined` if it has no such export. */
  exported(module: Module, name: string, site: SourceNode, seen: Set<string> = new Set()): Value | undefined {
    const machine = this.#machine;
    const key = `${name}\0${module.file}`;
    if (seen.has(key)) return undefined;
    seen.add(key);
    const instance = this.instances.get(module) ?? this.run(module);
    if (instance.commonJs || !isEsModule(module)) {
      const all = machine.get(
        this.commonJs({ module, node: module.program.body[0] ?? module.program }),
        "exports",
        site,
      );
      const compiled =
        name === "default" &&
        machine.get(all, "__esModule", site).kind === "primitive" &&
        machine.get(all, "__esModule", site) !== ABSENT;
      const value = name === "default" && !compiled ? all : machine.get(all, name, site);
      return value === ABSENT ? undefined : value;
    }
    const { named, stars } = exportsOf(module);
    const entry = named.get(name);
    const from = (specifier: string): Value =>
      this.load(primitive(specifier), { module, node: module.program }, false);
    if (entry && "node" in entry) {
      const isDefault = entry.node.parent?.type === "ExportDefaultDeclaration";
      if (isDefault && instance.default) return machine.state.narrow(instance.default);
      const id = isDefault ? (entry.node as { id?: Node | null }).id : entry.node;
      const binding = id && module.scopes.bindings.get(id);
      return binding ? readBinding(machine, binding, instance.scope, site) : machine.uninitialized(site);
    }
    if (entry) {
      const source = from(entry.from);
      if (entry.name === "*") return source;
      return source.kind === "namespace"
        ? this.exported(source.module, entry.name, site, seen)
        : machine.get(source, entry.name, site);
    }
    // We hold no list of what a package exports, so `export *` from one answers only if nothing else does.
    const fallbacks: Value[] = [];
    for (const source of name === "default" ? [] : stars.map(from)) {
      const found = source.kind === "namespace" ? this.exported(source.module, name, site, seen) : undefined;
      if (found?.kind === "api" || (found as Symbolic | undefined)?.label) fallbacks.push(found as Value);
      else if (found) return found;
      else if (source.kind === "api" && libraryExports(source, name)) return apiMember(source, name);
      else if (source.kind === "api" && libraryExports(source, name) === undefined)
        fallbacks.unshift(apiMember(source, name));
      else if (source.kind === "unknown") fallbacks.push(machine.get(source, name, site));
    }
    return fallbacks[0];
  }

  /** The names that a module exports values under, in the order of its namespace. */
  exportedNames(module: Module, seen: Set<Module> = new Set()): string[] | undefined {
    if (seen.has(module)) return [];
    seen.add(module);
    const site = { module, node: module.program };
    const { commonJs } = this.instances.get(module) ?? this.run(module);
    if (commonJs) return ["default"];
    const { named, stars } = exportsOf(module);
    const names = [...named.keys()].filter((name) => this.#isValue(module, name, site));
    for (const specifier of stars) {
      const source = this.load(primitive(specifier), site, false);
      const more = source.kind === "namespace" ? this.exportedNames(source.module, seen) : undefined;
      if (!more) return undefined;
      names.push(...more.filter((name) => name !== "default"));
    }
    return [...new Set(names)].sort();
  }

  #isValue(module: Module, name: string, site: SourceNode): boolean {
    const entry = exportsOf(module).named.get(name);
    if (entry && "node" in entry && entry.node.parent?.type === "ExportSpecifier") {
      return module.scopes.bindings.get(entry.node) !== undefined;
    }
    return (this.exported(module, name, site) ?? UNDEFINED) !== UNDEFINED;
  }
}
