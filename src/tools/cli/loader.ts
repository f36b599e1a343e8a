import { existsSync, realpathSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, sep } from "node:path";
import { compile } from "./code-cache.js";

/** The `require` of the command's bundled files. */
export interface Loader {
  (id: string): unknown;
  /** The package.json of an installed package. */
  manifestOf(name: string): string;
}

/** Loads the files in the folder of `main` through the code cache, and all else as Node does. */
export const loaderBeside = (main: string): Loader => {
  const plain = createRequire(main);
  const home = dirname(main);
  const loaded = new Map<string, { exports: unknown }>();

  const manifestOf = (name: string): string => {
    // To resolve a package's `exports` would load a part of Node that nothing else here needs.
    const found = plain.resolve
      .paths(name)
      ?.map((folder) => join(folder, name, "package.json"))
      .find(existsSync);
    return found && !process.versions.pnp
      ? realpathSync.native(found)
      : plain.resolve(`${name}/package.json`);
  };

  // The cache is code, so it lies among the packages that are loaded anyway, and not in a folder that all can write to.
  const packages = plain.resolve
    .paths("oxc-parser")
    ?.find((folder) => existsSync(join(folder, "oxc-parser")));
  const isCached = packages?.endsWith(`${sep}node_modules`) && !process.env.NODE_DISABLE_COMPILE_CACHE;
  const cache = isCached ? join(packages as string, ".cache", "route-lint") : undefined;

  const load = (id: string): unknown => {
    if (!id.startsWith("./")) return plain(id);
    let module = loaded.get(id);
    if (!module) {
      const file = join(home, id);
      module = { exports: {} };
      loaded.set(id, module);
      compile(file, cache).runInThisContext()(module.exports, loader, module, file, home);
    }
    return module.exports;
  };
  const loader: Loader = Object.assign(load, { manifestOf });
  return loader;
};
