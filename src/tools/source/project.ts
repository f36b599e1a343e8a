import { readFileSync, realpathSync } from "node:fs";
import { decode } from "./decode.js";
import { Module } from "./module.js";
import { Resolver } from "./resolve.js";

/** Whether a file belongs to an installed package. A workspace resolves to its real place, outside. */
export const isInstalled = (file: string): boolean => /[/\\]node_modules[/\\]/.test(file);

const realPath = (file: string): string => {
  try {
    return realpathSync.native(file);
  } catch {
    // An editor's buffer need not be on disk.
    return file;
  }
};

const read = (file: string): Module => {
  const { text, invalidAt } = decode(readFileSync(file));
  return new Module(file, text, invalidAt === undefined);
};

/** The files of one run, each parsed once. */
export class Project {
  readonly #modules = new Map<string, Module>();
  readonly #imports = new Map<string, Module | undefined>();
  readonly #resolver = new Resolver();

  /** Every module opened so far. */
  get modules(): Module[] {
    return [...this.#modules.values()];
  }

  /**
   * The module at an absolute path, read from disk unless `text` is given.
   * @throws the file system's error if it cannot be read.
   */
  open(file: string, text?: string): Module {
    const key = realPath(file);
    const module = this.#modules.get(key) ?? (text === undefined ? read(file) : new Module(file, text));
    this.#modules.set(key, module);
    return module;
  }

  /** The module that an import names, if it is the project's own source and can be read. */
  imported(specifier: string, importer: Module): Module | undefined {
    if (specifier.startsWith("node:")) return undefined;
    const key = `${importer.file}\0${specifier}`;
    if (!this.#imports.has(key)) this.#imports.set(key, this.#find(specifier, importer));
    return this.#imports.get(key);
  }

  #find(specifier: string, importer: Module): Module | undefined {
    const file = this.#resolver.resolve(specifier, importer.file);
    try {
      return file === undefined || isInstalled(file) ? undefined : this.open(file);
    } catch {
      return undefined;
    }
  }

  /** The data of the JSON file that an import names, if it is the project's own and can be read. */
  importedJson(specifier: string, importer: Module): { file: string; data: unknown } | undefined {
    const file = this.#resolver.resolve(specifier, importer.file, (path) => path.endsWith(".json"));
    try {
      return file === undefined || isInstalled(file)
        ? undefined
        : { file, data: JSON.parse(decode(readFileSync(file)).text) };
    } catch {
      return undefined;
    }
  }
}
