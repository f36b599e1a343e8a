export type { Example } from "./tools/analysis/requests/example.js";
export type { Diagnostic, Failure, Location, Report } from "./tools/lint/diagnostic.js";
export { type LintOptions, lint } from "./tools/lint/lint.js";
