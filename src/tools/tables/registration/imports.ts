import { dirname, resolve } from "node:path";
import type { Module } from "../../source/module.js";
import { isInstalled, type Project } from "../../source/project.js";
import { Resolver } from "../../source/resolve.js";
import { readJson } from "./packages.js";

export type Imported = { readonly module: Module } | { readonly json: unknown };

const SPECIFIER = /(?:\bfrom|\bimport\s*\(?|require\w*\s*\()\s*["'`]([^"'`\s]{1,300})["'`]/g;

/** The imports between a project's own files. */
export class Imports {
  readonly #project: Project;
  readonly #resolver = new Resolver();
  readonly #found = new Map<string, Imported | undefined>();
  /** The modules that something imports only when it needs them. */
  readonly #lazy = new Set<Module>();
  readonly #json = new Map<string, Imported | undefined>();

  constructor(project: Project) {
    this.#project = project;
  }

  find(specifier: string, importer: Module): Imported | undefined {
    const key = `${dirname(importer.file)}\0${specifier}`;
    if (!this.#found.has(key)) this.#found.set(key, this.#open(specifier, importer));
    return this.#found.get(key);
  }

  #open(specifier: string, importer: Module): Imported | undefined {
    const relative = specifier.startsWith(".");
    // An installed package is read as a project of its own when the command is run inside it.
    const inside =
      relative && isInstalled(importer.file) ? this.#resolver.resolve(specifier, importer.file) : undefined;
    const module = inside ? this.#tryToOpen(inside) : this.#project.imported(specifier, importer);
    if (module || !relative) return module && { module };
    const file = resolve(
      dirname(importer.file),
      specifier.endsWith(".json") ? specifier : `${specifier}.json`,
    );
    if (!this.#json.has(file)) {
      const json = readJson(file);
      this.#json.set(file, json === undefined ? undefined : { json });
    }
    return this.#json.get(file);
  }

  #tryToOpen(file: string): Module | undefined {
    try {
      return this.#project.open(file);
    } catch {
      return undefined;
    }
  }

  /** Found in the text, so that files which turn out not to matter are spared the building of their trees. */
  #importsOf(module: Module): Module[] {
    return [...module.text.matchAll(SPECIFIER)].flatMap(({ 0: written, 1: specifier = "", index }) => {
      const found = this.find(specifier, module);
      if (!found || !("module" in found)) return [];
      const before = module.text.slice(Math.max(0, index - 48), index);
      if (/^import\s*\(/.test(written) || /\.then\(\(\)\s*=>[^;]*$/.test(before))
        this.#lazy.add(found.module);
      return found.module;
    });
  }

  /** Of these modules and what they import, those that `matter` or lead to one that does. */
  leadingTo(
    modules: readonly Module[],
    matter: (module: Module) => boolean,
  ): { relevant: Module[]; entries: Module[] } {
    const importers = new Map<Module, Module[]>(modules.map((module) => [module, []]));
    for (const module of importers.keys()) {
      for (const imported of this.#importsOf(module)) {
        if (!importers.get(imported)?.push(module)) importers.set(imported, [module]);
      }
    }
    const found = new Set([...importers.keys()].filter(matter));
    for (const module of found) for (const importer of importers.get(module) ?? []) found.add(importer);
    // Importers were found last, and are best followed first.
    const relevant = [...found]
      .reverse()
      .sort((a, b) => Number(this.#lazy.has(a)) - Number(this.#lazy.has(b)));
    const entries = [...importers].flatMap(([module, { length }]) =>
      length === 0 && found.has(module) ? module : [],
    );
    return { relevant, entries };
  }
}
