import { type Dirent, existsSync, readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, relative, sep } from "node:path";
import type { Ignore } from "ignore";
import { decode } from "../source/decode.js";
import { isSourceFile } from "../source/module.js";

interface IgnoreFile {
  readonly directory: string;
  readonly rules: Ignore;
}

const ignoreFileIn = (directory: string): IgnoreFile[] => {
  const file = join(directory, ".gitignore");
  if (!statSync(file, { throwIfNoEntry: false })?.isFile()) return [];
  // Loaded late: linting one named file never needs it.
  const ignore = createRequire(import.meta.url)("ignore") as typeof import("ignore");
  return [{ directory, rules: ignore({ ignorecase: false }).add(decode(readFileSync(file)).text) }];
};

/** As in git, the innermost file that has an opinion decides. */
const isIgnored = (files: readonly IgnoreFile[], path: string, isDirectory: boolean): boolean => {
  for (const { directory, rules } of files.toReversed()) {
    const { ignored, unignored } = rules.test(
      relative(directory, path).replaceAll(sep, "/") + (isDirectory ? "/" : ""),
    );
    if (ignored || unignored) return ignored;
  }
  return false;
};

/** The ignore files between a folder and the top of its repository, or of the working directory without one. */
const ignoreFilesAbove = (start: string, cwd: string): IgnoreFile[] => {
  const above: string[] = [];
  let directory = start;
  for (; !existsSync(join(directory, ".git")) && dirname(directory) !== directory; above.unshift(directory)) {
    directory = dirname(directory);
  }
  const inRepository = existsSync(join(directory, ".git"));
  return (
    above
      .filter((each) => inRepository || !relative(cwd, each).startsWith(".."))
      .flatMap(ignoreFileIn)
      // A folder that was asked for by name is linted, even if it is ignored.
      .filter((file) => !isIgnored([file], start, true))
  );
};

/** The source files under a folder, and the folders that were searched. */
export const searchFolder = (
  start: string,
  cwd: string,
  fail: (path: string, error: unknown) => void,
  alsoIgnored = false,
) => {
  const files: string[] = [];
  const folders = new Set<string>();
  const search = (directory: string, outer: readonly IgnoreFile[]): void => {
    let entries: Dirent[];
    let ignores: readonly IgnoreFile[];
    try {
      // A link may lead back up.
      const real = realpathSync.native(directory);
      if (folders.has(real)) return;
      folders.add(real);
      entries = readdirSync(directory, { withFileTypes: true });
      ignores = alsoIgnored ? [] : [...outer, ...ignoreFileIn(directory)];
    } catch (error) {
      fail(directory, error);
      return;
    }
    for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      if (entry.name === "node_modules" || entry.name === ".git" || /^\.{3,}$/.test(entry.name)) continue;
      const path = join(directory, entry.name);
      const target = !entry.isSymbolicLink() ? entry : existsSync(path) ? statSync(path) : undefined;
      if (target?.isDirectory()) {
        if (!isIgnored(ignores, path, true)) search(path, ignores);
      } else if (target?.isFile() && isSourceFile(path) && !isIgnored(ignores, path, false)) files.push(path);
    }
  };
  search(start, ignoreFilesAbove(start, cwd));
  return { files, folders };
};
