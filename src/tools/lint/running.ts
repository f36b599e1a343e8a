import type { RoutesDescription } from "../../pattern/table.js";
import { analyze } from "../analysis/reachability/analyze.js";
import type { Finding } from "../analysis/reachability/finding.js";
import type { Example } from "../analysis/requests/example.js";
import { tablesIn } from "../analysis/table/model.js";
import { showPlacement } from "../analysis/table/show.js";
import { printable } from "../printable.js";
import { type Position, RunningTables } from "../tables/running/tables.js";
import { RULES, type Rule, type Severity } from "./diagnostic.js";
import { worded } from "./words/findings.js";
import type { Naming, Worded } from "./words/wording.js";

/** The flags of `route-lint` that apply to running routes. */
export interface RoutesOptions {
  /** Makes `unanalyzed-case` an error. */
  readonly strict?: boolean;
  /** Turns on the rule `overlap`. */
  readonly overlaps?: boolean;
}

/** One report on a case of running routes. */
export interface RoutesDiagnostic extends Position {
  readonly rule: Rule;
  readonly severity: Severity;
  readonly message: string;
  /** The other cases that it concerns, such as those that cover an unreachable one. */
  readonly related: readonly Position[];
  readonly example?: Example;
}

/** What `lintRoutes` finds. With no diagnostics, every case was judged in its place. */
export interface RoutesReport {
  readonly diagnostics: readonly RoutesDiagnostic[];
  readonly summary: { readonly expressions: number; readonly cases: number; readonly unanalyzed: number };
}

const NAMING: Naming<Position> = {
  title(placement) {
    const { at, implicit } = placement.case;
    if (implicit) return "the fallback";
    return at.name === undefined
      ? showPlacement(placement)
      : `${JSON.stringify(at.name)} (${showPlacement(placement)})`;
  },
  where: ({ case: { at } }, from) =>
    `case ${at.case}${at.table === from.table ? "" : ` of table ${at.table}`}`,
  lastResort: (unseen) => (unseen ? "leave it to route-lint, which reads the source" : "accept this note"),
};

const findingsOf = (described: RoutesDescription, trusting: boolean, overlaps: boolean) => {
  const tables = new RunningTables(trusting);
  const roots = [tables.routes(described), ...tables.detached];
  return { tables, roots, findings: analyze(roots, overlaps) };
};

const keyOf = ({ table, case: number }: Position): string => `${table}.${number}`;

const deadIn = (findings: readonly Finding<Position>[]): Worded<Position>[] =>
  findings.flatMap((finding) => (finding.kind === "unreachable" ? worded(NAMING, finding) : []));

/** Notes on the cases that are unreachable unless some code of the user's answers `unmatched`. */
const doubtsIn = (described: RoutesDescription, proved: readonly Finding<Position>[]): Worded<Position>[] => {
  const dead = new Set(deadIn(proved).map(({ at }) => keyOf(at)));
  return deadIn(findingsOf(described, true, false).findings)
    .filter(({ at }) => !dead.has(keyOf(at)))
    .map((each) => ({
      ...each,
      rule: "unanalyzed-case",
      message: `Unless an earlier handler or middleware answers with unmatched, which cannot be seen while it runs, ${each.message}`,
    }));
};

/** Runs every rule on the description of running routes. */
export const checkRunning = (described: RoutesDescription, options: RoutesOptions): RoutesReport => {
  const { tables, roots, findings } = findingsOf(described, false, options.overlaps ?? false);
  const all: Worded<Position>[] = [
    ...findings.map((finding) => worded(NAMING, finding)),
    ...(tables.doubted ? doubtsIn(described, findings) : []),
    ...tables.unseen.map(({ at, message }) => ({
      rule: "unanalyzed-case" as const,
      at,
      message,
      related: [],
    })),
  ];
  // A router that is used in several places is told of a thing once.
  const distinct = new Map<string, RoutesDiagnostic>();
  for (const { rule, at, message, related, example } of all) {
    const key = `${rule} ${keyOf(at)} ${rule === "overlap" ? related.map(keyOf) : rule === "unreachable-case" && message}`;
    const severity = options.strict && rule === "unanalyzed-case" ? "error" : RULES[rule].severity;
    const diagnostic = { rule, severity, message: printable(message), ...at, related: [...new Set(related)] };
    if (!distinct.has(key)) distinct.set(key, example ? { ...diagnostic, example } : diagnostic);
  }
  const diagnostics = [...distinct.values()].sort((a, b) => a.table - b.table || a.case - b.case);
  const written = roots.flatMap(tablesIn).flatMap(({ cases }) => cases.filter(({ implicit }) => !implicit));
  const summary = {
    expressions: new Set(written.map(({ at }) => at.table)).size,
    cases: new Set(written.map(({ at }) => at)).size,
    unanalyzed: diagnostics.filter(({ rule }) => rule === "unanalyzed-case").length,
  };
  return { diagnostics, summary };
};
