import type { Example } from "../analysis/requests/example.js";

export type Severity = "error" | "warning" | "note";

export const RULES = {
  "unreachable-case": { severity: "error", means: "Earlier cases take every request that this one could" },
  "invalid-pattern": { severity: "error", means: "The case can match nothing, or is an evident slip" },
  "non-exhaustive": { severity: "error", means: ".exhaustive() or .run() can miss a request" },
  "shadowed-case": {
    severity: "warning",
    means: "The case is reached only when an earlier, wider one lets the request go",
  },
  "guard-falls-through": {
    severity: "warning",
    means: "A later case serves a request that a guard refused as unauthorized or malformed",
  },
  overlap: { severity: "warning", means: "Two cases share requests, and neither contains the other" },
  "unanalyzed-case": { severity: "note", means: "The case cannot be read from source, or cannot be decided" },
  "unused-disable": { severity: "warning", means: "A route-lint-disable-next-line comment silences nothing" },
} as const;

export type Rule = keyof typeof RULES;

/** A place in a file. The path is relative to the working directory; lines and columns count from 1. */
export interface Location {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/** One report on a case, at its `with`. */
export interface Diagnostic extends Location {
  readonly rule: Rule;
  readonly severity: Severity;
  readonly message: string;
  /** The other cases that it concerns, such as those that cover an unreachable one. */
  readonly related: readonly Location[];
  readonly example?: Example;
}

/** Something that could not be linted: a missing path, or a file that does not parse. */
export interface Failure {
  readonly message: string;
  readonly file: string;
  readonly line?: number;
  readonly column?: number;
}

/** The result of a run. It is a clean pass only with no errors, no failures and at least one expression. */
export interface Report {
  readonly diagnostics: readonly Diagnostic[];
  readonly summary: {
    readonly files: number;
    readonly expressions: number;
    readonly cases: number;
    readonly unanalyzed: number;
  };
  readonly failures: readonly Failure[];
}

export const showLocation = ({ file, line, column }: Failure | Location): string =>
  line === undefined ? file : `${file}:${line}:${column}`;
