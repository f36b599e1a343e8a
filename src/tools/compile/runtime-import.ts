import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, isAbsolute, join, relative, sep } from "node:path";
import { pathToFileURL } from "node:url";
import type { Module } from "../source/module.js";

const BY_NAME = "routecase/compile/runtime";

/** Who reads the output. Each has its own build of the runtime, and its own way to name a file. */
export type Loader = "bundler" | "node";

const importsRoutecase = ({ program }: Module): boolean =>
  program.body.some(
    (statement) =>
      statement.type === "ImportDeclaration" &&
      statement.importKind !== "type" &&
      statement.source.value === "routecase",
  );

// Not `require.resolve`, which also looks along the NODE_PATH that pnpm sets and that `import` ignores.
const isInstalledFor = (folder: string): boolean =>
  existsSync(join(folder, "node_modules", "routecase", "package.json")) ||
  (dirname(folder) !== folder && isInstalledFor(dirname(folder)));

/**
 * How compiled code names its runtime. A package that gets routecase through another one cannot import it by
 * name under pnpm, and is given the file of the copy that compiles it.
 */
export const runtimeImport = (module: Module, loader: Loader): string => {
  const folder = dirname(module.file);
  if (importsRoutecase(module) || isInstalledFor(folder)) return BY_NAME;
  const manifest = createRequire(import.meta.url).resolve("routecase/package.json");
  const builds = JSON.parse(readFileSync(manifest, "utf8")).exports["./compile/runtime"].import;
  const file = join(dirname(manifest), loader === "node" ? builds.node : builds.module);
  if (loader === "node") return pathToFileURL(file).href;
  const way = relative(folder, file);
  return (isAbsolute(way) || way.startsWith(`..${sep}`) ? way : `./${way}`).replaceAll(sep, "/");
};
