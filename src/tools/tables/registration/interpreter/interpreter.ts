import type { Node } from "oxc-parser";
import type { Module } from "../../../source/module.js";
import { functionMember, promiseMember } from "./builtins/functions.js";
import { globalsFor, hasOwn, namespace, ofJson } from "./builtins/globals.js";
import { listMember } from "./builtins/lists.js";
import { expressionMember, pathModule, textMember } from "./builtins/texts.js";
import { Calls } from "./calls.js";
import { choose, distribute, narrow, present } from "./choices.js";
import { declaredName, helpersFor } from "./compiled.js";
import { evaluate } from "./expressions.js";
import { Machine } from "./machine.js";
import { findMember } from "./members.js";
import { Modules } from "./modules.js";
import type { Relevance } from "./relevance.js";
import { execute } from "./statements.js";
import {
  Choice,
  Expression,
  Instance,
  isCallable,
  List,
  Native,
  Promised,
  type Scope,
  Unknown,
  type Value,
} from "./values.js";

/** The origin of a module whose name is worked out at run time. */
export const ANY_MODULE = "*";

/** What the interpreter asks of the project and of the frameworks' readers. */
export interface Surroundings {
  /** The project's own module or JSON behind an import. */
  imported(
    specifier: string,
    importer: Module,
  ): { module: Module } | { json: unknown } | "unread" | undefined;
  /** The exports of a package that a reader knows. */
  package(specifier: string, importer: Module): Value;
  /** What a function or class is, if it is a framework's own, bundled in. */
  bundled(node: Node, module: Module): Value;
  /** A new app or router, for a parameter whose type says that it is one. */
  declared(parameter: Node, module: Module): Value;
}

/** Follows a program's statements, to learn what it does with the frameworks' objects. */
export class Interpreter extends Machine {
  readonly calls: Calls = new Calls(this);
  readonly modules: Modules = new Modules(this);
  readonly relevance: Relevance;
  readonly #surroundings: Surroundings;
  readonly #globals = globalsFor(this);
  readonly #helpers = helpersFor(this);
  readonly #packages = new Map<unknown, Value>();

  constructor(surroundings: Surroundings, relevance: Relevance) {
    super();
    this.relevance = relevance;
    this.#surroundings = surroundings;
    const tslib = namespace({});
    for (const [name, helper] of this.#helpers) tslib.members.set(name, helper);
    const createRequire = (): Value => this.global("require", this.site.module);
    const module = namespace({ createRequire });
    module.members.set("default", module);
    this.#packages.set("path", pathModule()).set("tslib", tslib).set("module", module);
  }

  evaluate(node: Node, scope: Scope): Value {
    return evaluate(this, node, scope);
  }

  execute(statements: readonly Node[], scope: Scope): boolean {
    return execute(this, statements, scope);
  }

  call(callee: Value, self: Value, args: readonly Value[]): Value {
    return this.calls.call(callee, self, args);
  }

  construct(callee: Value, args: readonly Value[], self?: Value): Value {
    return this.calls.construct(callee, args, self);
  }

  member(given: Value, key: string): Value {
    const value = present(narrow(this, given));
    if (value instanceof Choice)
      return choose(this, value.when, this.member(value.value, key), this.member(value.otherwise, key));
    if (value instanceof Unknown) return key === "default" && value.origin ? value : value.member(key);
    if (typeof value === "string") return textMember(this, value, key);
    if (!(value instanceof Instance)) return new Unknown(undefined, key);
    const found = findMember(this, value, key);
    if (found && !(found.value instanceof Unknown && isCallable(value) && /^(?:call|apply|bind)$/.test(key)))
      return found.value;
    if (key === "hasOwnProperty") return new Native(([name], self) => hasOwn(self, name));
    if (value instanceof List) return listMember(this, value, key);
    if (isCallable(value)) return functionMember(this, value, key);
    if (value instanceof Promised) return promiseMember(this, value, key);
    if (value instanceof Expression) return expressionMember(value, key);
    return key in Object.prototype ? new Unknown() : undefined;
  }

  global(name: string, module: Module): Value {
    if (name === "module") return this.modules.recordOf(module);
    if (name === "exports") return this.modules.exportsOf(module);
    if (name === "require")
      return namespace({}, new Native(([specifier]) => this.require(specifier, module)));
    if (!this.#globals.members.has(name)) this.#globals.members.set(name, new Unknown(undefined, name));
    return this.member(this.#globals, name);
  }

  require(given: Value, importer: Module): Value {
    return distribute(this, given, (specifier) => {
      if (typeof specifier !== "string") {
        this.computedImports.set(importer, this.steps);
        return new Unknown(ANY_MODULE);
      }
      const known = this.#surroundings.package(specifier, importer);
      if (known) return known;
      const own = this.#surroundings.imported(specifier, importer);
      if (own === "unread") return new Unknown();
      if (own && "module" in own) return this.modules.load(own.module);
      const name = specifier.replace(/^node:/, "");
      if (!own && name.startsWith(".")) return new Unknown();
      if (!this.#packages.has(own ?? name))
        this.#packages.set(own ?? name, own ? ofJson(this, own.json) : new Unknown(name));
      return this.#packages.get(own ?? name);
    });
  }

  recognize(node: Node, module: Module): Value {
    return this.#helpers.get(declaredName(node) ?? "") ?? this.#surroundings.bundled(node, module);
  }

  declared(parameter: Node, module: Module): Value {
    return this.#surroundings.declared(parameter, module);
  }
}
