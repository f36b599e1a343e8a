export type { Example } from "./analysis/example.js";
export type { Diagnostic, Failure, Location, Report } from "./lint/diagnostic.js";
export { type LintOptions, lint } from "./lint/lint.js";
