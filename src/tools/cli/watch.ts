import { existsSync, type FSWatcher, statSync, watch as watchFolder } from "node:fs";
import { dirname, join, resolve } from "node:path";
import type { Application } from "../lint/application.js";
import { isSourceFile } from "../source/module.js";
import { checkOnce } from "./check.js";
import { type Options, pathsOr } from "./options.js";
import { remark } from "./output.js";

/** An editor's save is several events. */
const QUIET_MS = 60;

const nearestFolder = (path: string): string =>
  existsSync(path) && statSync(path).isDirectory() ? path : nearestFolder(dirname(path));

/** One by one, because a recursive watch would walk node_modules. */
const foldersOf = (app: Application, paths: readonly string[]): Set<string> =>
  new Set([
    ...app.folders,
    ...app.project.modules.map(({ file }) => dirname(file)),
    ...paths.map((path) => nearestFolder(resolve(path))),
  ]);

/** Checks again after every change, until the process is ended. */
export const watch = async (options: Options): Promise<never> => {
  const watchers = new Map<string, FSWatcher>();
  let wake = (): void => {};
  let timer: NodeJS.Timeout | undefined;

  const drop = (folder: string): void => {
    watchers.get(folder)?.close();
    watchers.delete(folder);
  };
  const notice = (folder: string, name: string | null): void => {
    const path = join(folder, name ?? "");
    const ofFolder =
      watchers.has(path) || !existsSync(folder) || (existsSync(path) && nearestFolder(path) === path);
    if (
      !ofFolder &&
      !isSourceFile(path) &&
      !/^(?:\.gitignore|package\.json|tsconfig.*\.json)$/.test(name ?? "")
    )
      return;
    // A folder that was replaced needs a new watcher.
    if (ofFolder) drop(existsSync(folder) ? path : folder);
    clearTimeout(timer);
    timer = setTimeout(() => wake(), QUIET_MS);
  };

  for (;;) {
    const changed = new Promise<void>((done) => {
      wake = done;
    });
    const { app } = await checkOnce(options);
    const folders = foldersOf(app, pathsOr(options.operands));
    for (const folder of watchers.keys()) if (!folders.has(folder)) drop(folder);
    for (const folder of [...folders].filter((each) => !watchers.has(each) && existsSync(each))) {
      const watcher = watchFolder(folder, (_, name) => notice(folder, name));
      watchers.set(
        folder,
        watcher.on("error", () => drop(folder)),
      );
    }
    remark("Watching for changes. Press Ctrl+C to stop");
    await changed;
    if (process.stdout.isTTY) console.clear();
  }
};
