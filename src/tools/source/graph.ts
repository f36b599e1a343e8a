import { dirname, relative, sep } from "node:path";
import { specifiersIn } from "./imports.js";
import type { Module } from "./module.js";
import type { Project } from "./project.js";

/** Who imports whom, among some modules and all that they import. */
export class ImportGraph {
  readonly imports: Map<Module, Module[]> = new Map();
  readonly importers: Map<Module, Module[]> = new Map();
  /** What each module imports from outside the project. */
  readonly packages: Map<Module, string[]> = new Map();

  /** `isPackage` spares the resolver the specifiers that are known not to be the project's. */
  constructor(project: Project, modules: readonly Module[], isPackage: (specifier: string) => boolean) {
    const all = new Set(modules);
    for (const module of all) {
      const [imports, packages]: [Module[], string[]] = [[], []];
      for (const specifier of specifiersIn(module)) {
        const imported = isPackage(specifier) ? undefined : project.imported(specifier, module);
        if (!imported) packages.push(specifier);
        else if (imported !== module) {
          imports.push(imported);
          all.add(imported);
          if (!this.importers.get(imported)?.push(module)) this.importers.set(imported, [module]);
        }
      }
      this.imports.set(module, imports);
      this.packages.set(module, packages);
    }
  }

  /** These modules, and all that they import, or else all that import them. */
  reach(modules: Iterable<Module>, direction: "imports" | "importers"): Set<Module> {
    const all = new Set(modules);
    for (const module of all) for (const next of this[direction].get(module) ?? []) all.add(next);
    return all;
  }
}

const TEST_FILE = /(?:^|\/)(?:__tests__|__mocks__|tests?|spec|e2e)\/|[._-](?:test|spec|bench)\.\w+$/;
const TEST_RUNNER =
  /\b(?:from|require)\s*\(?["'](?:vitest|(?:node|bun):test|@jest\/globals|mocha|ava|tap)["']/;

/** The tests among these modules: by their name, their folder below the one that all share, or their runner. */
export const testsAmong = (modules: readonly Module[]): Set<Module> => {
  let shared = dirname(modules[0]?.file ?? ".");
  for (const { file } of modules) {
    while (!file.startsWith(shared + sep) && dirname(shared) !== shared) shared = dirname(shared);
  }
  const isTest = ({ file, text }: Module): boolean =>
    TEST_FILE.test(relative(shared, file).replaceAll(sep, "/")) || TEST_RUNNER.test(text);
  return new Set(modules.filter(isTest));
};
