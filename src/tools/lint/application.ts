import { statSync } from "node:fs";
import { relative, resolve, sep } from "node:path";
import type { Routes } from "../analysis/table/model.js";
import { isSourceFile, type Module } from "../source/module.js";
import { Project } from "../source/project.js";
import type { Place } from "../tables/place.js";
import { type Program, readProgram } from "../tables/routecase/program.js";
import type { Failure, Location } from "./diagnostic.js";
import { searchFolder } from "./files.js";
import { type FrameworkRoutes, NO_FRAMEWORK_ROUTES } from "./framework-routes.js";
import { hidesItsCode } from "./frameworks/published.js";
import type { Input } from "./options.js";

const reasonOf = (error: unknown): string => {
  const { code, message } = error as NodeJS.ErrnoException;
  if (code === "ENOENT" || code === "ENOTDIR") return "There is no such file or folder";
  return `It cannot be read (${code ?? message})`;
};

/** The routes in some files and in what they import. */
export class Application {
  readonly cwd: string;
  readonly project: Project = new Project();
  /** The files that were asked for. */
  readonly modules: readonly Module[];
  /** Those of them that were asked for by name, and not by their folder. */
  readonly named: ReadonlySet<string>;
  readonly folders: Set<string> = new Set();
  readonly program: Program;
  readonly roots: readonly Routes<Place>[];
  /** Kept apart from `roots`, since they are judged by more rules and never fixed. */
  frameworks: FrameworkRoutes = NO_FRAMEWORK_ROUTES;
  readonly #failures: Failure[] = [];

  constructor(paths: readonly string[], { cwd = ".", sources = {} }: Input) {
    this.cwd = resolve(cwd);
    const given = new Map(Object.entries(sources).map(([file, text]) => [resolve(cwd, file), text]));
    for (const [file, text] of given) this.project.open(file, text.replace(/^\uFEFF/, ""));
    this.named = new Set(paths.map((path) => resolve(cwd, path)));
    const fail = (path: string, error: unknown): [] => this.#fail(path, reasonOf(error));

    const files = paths.flatMap((written) => {
      const path = resolve(cwd, written);
      try {
        if (given.has(path)) return path;
        const stats = statSync(path);
        if (!stats.isDirectory()) {
          return stats.isFile() && isSourceFile(path)
            ? path
            : this.#fail(path, "It is no JavaScript or TypeScript source file");
        }
        let found = searchFolder(path, this.cwd, fail);
        if (hidesItsCode(path, found.files)) found = searchFolder(path, this.cwd, () => {}, true);
        for (const folder of found.folders) this.folders.add(folder);
        return found.files;
      } catch (error) {
        return fail(path, error);
      }
    });
    if (files.length === 0 && this.#failures.length === 0) {
      for (const path of paths)
        this.#fail(resolve(cwd, path), "There is no source file here that .gitignore leaves in");
    }
    const opened = files.flatMap((file) => {
      try {
        return this.project.open(file);
      } catch (error) {
        return fail(file, error);
      }
    });
    this.modules = [...new Set(opened)];
    this.program = readProgram(this.project, this.modules);
    this.roots = this.program.roots;
  }

  #fail(path: string, message: string): [] {
    this.#failures.push({ file: this.relative(path), message });
    return [];
  }

  /** What could not be read, among the files asked for and those followed so far. */
  get failures(): Failure[] {
    const routed = new Set(this.program.starts.map(({ module }) => module));
    const unparsed = this.project.modules.flatMap((module) => {
      const problem = module.problem ?? (routed.has(module) ? module.garbled : undefined);
      return problem ? { ...this.locate(module, problem.offset), message: problem.message } : [];
    });
    return [...this.#failures, ...unparsed];
  }

  relative(file: string): string {
    return relative(this.cwd, file).replaceAll(sep, "/") || ".";
  }

  locate(module: Module, offset: number): Location {
    return { file: this.relative(module.file), ...module.lines.position(offset) };
  }

  locationOf({ module, node }: Place): Location {
    return this.locate(module, node.start);
  }
}
