import { Application } from "./application.js";
import { check } from "./check.js";
import type { Report } from "./diagnostic.js";
import { isFrameworkList } from "./framework-routes.js";
import { frameworkRoutesIn } from "./frameworks/read.js";
import { frameworksFor } from "./frameworks/wanted.js";
import type { Checks, Input } from "./options.js";

/** The flags of `route-lint`, and where to read from. */
export interface LintOptions extends Input, Checks {}

/**
 * Checks the routes in these files and folders, as `route-lint` does. It reads source and never runs it.
 * Without paths it takes the files of `sources`, or else the working directory.
 * @example
 * const { diagnostics, failures } = lint(["src"], { strict: true });
 */
export const lint = (paths: readonly string[] = [], options: LintOptions = {}): Report => {
  if (!Array.isArray(paths) || paths.some((path) => typeof path !== "string")) {
    throw new TypeError('lint() takes a list of paths, such as ["src"]');
  }
  if (options.frameworks !== undefined && !isFrameworkList(options.frameworks)) {
    throw new TypeError('The option frameworks takes a list of "express" and "hono"');
  }
  const fallback = options.sources ? Object.keys(options.sources) : [];
  const chosen = [paths, fallback].find((list) => list.length > 0) ?? ["."];
  const app = new Application(chosen, options);
  app.frameworks = frameworkRoutesIn(app, frameworksFor(app, options));
  return check(app, options).report;
};
