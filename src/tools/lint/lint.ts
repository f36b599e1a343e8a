import { Application, type Input } from "./application.js";
import { type Checks, check } from "./check.js";
import type { Report } from "./diagnostic.js";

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
  const fallback = options.sources ? Object.keys(options.sources) : [];
  const chosen = [paths, fallback].find((list) => list.length > 0) ?? ["."];
  return check(new Application(chosen, options), options).report;
};
