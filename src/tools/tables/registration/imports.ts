import { dirname, resolve } from "node:path";
import type { Module } from "../../source/module.js";
import { isInstalled, type Project } from "../../source/project.js";
import { Resolver } from "../../source/resolve.js";
import { readJson } from "./packages.js";
import { mayRegister, namesFramework } from "./signs.js";

export type Imported = { readonly module: Module } | { readonly json: unknown };

export interface Survey {
  /** The modules that name a framework, or import one that does by way of any others. */
  readonly leading: readonly Module[];
  /** Those of them that nothing imports. */
  readonly entries: readonly Module[];
  /** The modules that those import, or are, and that may register routes. */
  readonly registering: readonly Module[];
}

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

  /** Sorts these modules and what they import by what they have to do with routes. */
  survey(modules: readonly Module[]): Survey {
    const imports = new Map<Module, Module[]>();
    const importers = new Map<Module, Module[]>(modules.map((module) => [module, []]));
    for (const module of importers.keys()) {
      imports.set(module, this.#importsOf(module));
      for (const imported of imports.get(module) ?? []) {
        if (!importers.get(imported)?.push(module)) importers.set(imported, [module]);
      }
    }
    const closure = (start: Iterable<Module>, links: ReadonlyMap<Module, Module[]>): Set<Module> => {
      const found = new Set(start);
      for (const module of found) for (const linked of links.get(module) ?? []) found.add(linked);
      return found;
    };
    const naming = [...importers.keys()].filter(({ text }) => namesFramework(text));
    const leading = closure(naming, importers);
    const registering = [...closure(leading, imports)].filter(({ text }) => mayRegister(text));
    // Importers were found last, and are best followed first.
    const ordered = [...leading]
      .reverse()
      .sort((a, b) => Number(this.#lazy.has(a)) - Number(this.#lazy.has(b)));
    const entries = [...importers].flatMap(([module, { length }]) =>
      length === 0 && leading.has(module) ? module : [],
    );
    return { entries, leading: ordered, registering };
  }
}
