import { analyze } from "../analysis/reachability/analyze.js";
import type { Finding } from "../analysis/reachability/finding.js";
import { tablesIn } from "../analysis/table/model.js";
import { printable } from "../printable.js";
import type { Module } from "../source/module.js";
import type { Place } from "../tables/place.js";
import type { Application } from "./application.js";
import { type Diagnostic, type Location, type Report, RULES, type Rule, showLocation } from "./diagnostic.js";
import { type Directive, directivesIn, unusedMessage } from "./directives.js";
import { wordsFor } from "./messages.js";
import type { Checks } from "./options.js";
import { notesOn } from "./unproved.js";

export interface Checked {
  readonly report: Report;
  /** What each diagnostic was made from. */
  readonly findings: ReadonlyMap<Diagnostic, Finding<Place>>;
}

const countsOf = (app: Application): { expressions: number; cases: number } => {
  const { roots, frameworks } = app;
  const written = roots.flatMap(tablesIn).flatMap(({ cases }) => cases.filter(({ implicit }) => !implicit));
  return {
    expressions: new Set(app.program.starts.map(({ node }) => node)).size + frameworks.expressions,
    cases: new Set(written.map(({ at }) => (at.link ? at : at.node))).size + frameworks.cases,
  };
};

const inOrder = (a: Location, b: Location): number =>
  a.file === b.file ? a.line - b.line || a.column - b.column : a.file < b.file ? -1 : 1;

/** Runs every rule. */
export const check = (app: Application, { strict = false, overlaps = false }: Checks): Checked => {
  const directives = new Map<Module, Directive[]>();
  const directivesOf = (module: Module): Directive[] => {
    if (!directives.has(module)) directives.set(module, directivesIn(module));
    return directives.get(module) as Directive[];
  };
  const severityOf = (rule: Rule) => (strict && rule === "unanalyzed-case" ? "error" : RULES[rule].severity);
  const used = new Set<Directive>();
  const seen = new Set<string>();
  const unanalyzed = new Set<unknown>();
  const findings = new Map<Diagnostic, Finding<Place>>();

  // Any request may reach routes where they have escaped to, however they are mounted elsewhere.
  const proved = analyze([...app.roots, ...app.program.escapes.map(({ routes }) => routes)], overlaps);
  const own = proved.map((finding) => ({ finding, ...wordsFor(app, finding) }));
  for (const worded of [...own, ...notesOn(app, proved), ...app.frameworks.findings(overlaps)]) {
    const { finding, rule, at, message, related: others, example } = worded;
    const location = app.locationOf(at);
    const related = [...new Set(others)].map((other) => app.locationOf(other));
    // A router that is used in several places is told of a thing once.
    const detail =
      rule === "overlap"
        ? related.map(showLocation)
        : finding.kind === "unreachable" && finding.placements[0]?.alternative;
    const key = `${rule} ${showLocation(location)} ${detail}`;
    if (seen.has(key)) continue;
    seen.add(key);
    if (rule === "unanalyzed-case") unanalyzed.add(at.node);
    const silencing = directivesOf(at.module).filter(
      (each) => each.line === location.line && (each.rule ?? rule) === rule,
    );
    for (const directive of silencing) used.add(directive);
    if (silencing.length > 0) continue;
    const severity = severityOf(rule);
    findings.set(
      { rule, severity, message: printable(message), ...location, related, ...(example && { example }) },
      finding,
    );
  }

  const unused = app.modules.flatMap((module) =>
    directivesOf(module)
      .filter((directive) => !used.has(directive) && (overlaps || directive.rule !== "overlap"))
      .map((directive): Diagnostic => {
        const rule = "unused-disable";
        const message = printable(unusedMessage(directive));
        return {
          rule,
          severity: severityOf(rule),
          message,
          ...app.locate(module, directive.offset),
          related: [],
        };
      }),
  );
  const diagnostics = [...findings.keys(), ...unused].sort(inOrder);
  const files = new Set([...app.modules, ...app.program.starts.map(({ module }) => module)]).size;
  const summary = { files, ...countsOf(app), unanalyzed: unanalyzed.size };
  return { report: { diagnostics, summary, failures: app.failures }, findings };
};
