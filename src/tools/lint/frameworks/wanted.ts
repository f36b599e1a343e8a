import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { decode } from "../../source/decode.js";
import { Application, type Input } from "../application.js";
import { searchFolder } from "../files.js";
import { FRAMEWORKS, type FrameworkName } from "../framework-routes.js";

/** An import of either framework, or a piece of one that is bundled in. */
export const NAMES_FRAMEWORK =
  /["'`](?:jsr:|npm:)?(?:@hono\/|hono|express)[\w/@^~.-]*["'`]|\b_basePath\b|\bmountpath\b/;

/** A file that registers routes on an app from elsewhere need not name its framework. */
export const LOOKS_ROUTED = /\.\s*(?:use|route|get|post|put|patch|delete|all|on)\s*\(\s*["'`][/*]/;

const projectFolder = (cwd: string): string => {
  for (let folder = cwd; folder !== dirname(folder); folder = dirname(folder)) {
    if (existsSync(join(folder, "package.json"))) return folder;
  }
  return cwd;
};

const importsRoutecase = (file: string): boolean => {
  try {
    return /["']routecase["']/.test(decode(readFileSync(file)).text);
  } catch {
    return false;
  }
};

/** Whether there are routecase routes anywhere in the package that a folder is part of. */
export const hasOwnRoutes = (cwd: string): boolean => {
  const folder = projectFolder(cwd);
  const { files } = searchFolder(folder, folder, () => {});
  return files.some(importsRoutecase) && new Application([folder], { cwd: folder }).roots.length > 0;
};

/** The frameworks to read: those asked for, or else all of them in a project without routecase routes. */
export const frameworksFor = (
  app: Application,
  { frameworks }: Input,
  hasOwn = hasOwnRoutes,
): readonly FrameworkName[] => {
  if (frameworks) return frameworks;
  if (app.roots.length > 0) return [];
  if (!app.modules.some(({ text }) => NAMES_FRAMEWORK.test(text) || LOOKS_ROUTED.test(text))) return [];
  // What lies outside the working directory is another project.
  const elsewhere =
    app.folders.has(projectFolder(app.cwd)) ||
    app.modules.every(({ file }) => app.relative(file).startsWith("../"));
  return !elsewhere && hasOwn(app.cwd) ? [] : FRAMEWORKS;
};
