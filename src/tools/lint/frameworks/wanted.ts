import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { namesFramework } from "../../tables/registration/signs.js";
import { Application } from "../application.js";
import { searchFolder } from "../files.js";
import { FRAMEWORKS, type FrameworkName } from "../framework-routes.js";
import type { Input } from "../options.js";
import { namesRoutecase, textOf } from "./published.js";

const projectFolder = (cwd: string): string => {
  for (let folder = cwd; folder !== dirname(folder); folder = dirname(folder)) {
    if (existsSync(join(folder, "package.json"))) return folder;
  }
  return cwd;
};

/** Whether there are routecase routes anywhere in the package that a folder is part of. */
export const hasOwnRoutes = (cwd: string): boolean => {
  const folder = projectFolder(cwd);
  const { files } = searchFolder(folder, folder, () => {});
  return (
    files.some((file) => namesRoutecase(textOf(file))) &&
    new Application([folder], { cwd: folder }).roots.length > 0
  );
};

/** The frameworks to read: those asked for, or else all of them in a project without routecase routes. */
export const frameworksFor = (
  app: Application,
  { frameworks }: Input,
  hasOwn = hasOwnRoutes,
): readonly FrameworkName[] => {
  if (frameworks) return frameworks;
  if (app.roots.length > 0) return [];
  if (app.folders.has(projectFolder(app.cwd))) {
    return app.modules.some(({ text }) => namesFramework(text)) ? FRAMEWORKS : [];
  }
  // What lies outside the working directory is another project.
  const outside = app.modules.every(({ file }) => app.relative(file).startsWith("../"));
  return !outside && hasOwn(app.cwd) ? [] : FRAMEWORKS;
};
