import type { Application } from "../../lint/application.js";
import {
  type Diagnostic,
  type Location,
  type Report,
  type Severity,
  showLocation,
} from "../../lint/diagnostic.js";
import { printable } from "../../printable.js";
import type { Module } from "../../source/module.js";
import { counted, noRoutesIn, paint, type Style } from "../output.js";

const STYLES: Readonly<Record<Severity, Style>> = { error: "red", warning: "yellow", note: "cyan" };
const RELATED: Readonly<Partial<Record<Diagnostic["rule"], string>>> = {
  "unreachable-case": "hidden by this case",
  "guard-falls-through": "the refused request lands here",
  "shadowed-case": "tried first",
  "unanalyzed-case": "probably hidden by this case",
  overlap: "tried first",
  "invalid-pattern": "just as specific",
};
const WIDEST = 140;
const MOST_RELATED = 5;

const WIDE = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}]/gu;

/** About how many cells of a terminal the text fills. */
const widthOf = (text: string): number =>
  /^[ -~]*$/.test(text) ? text.length : [...text.replace(/\p{M}/gu, "").replace(WIDE, "  ")].length;

const shown = (text: string): string => printable(text.replaceAll("\t", "  "));

/** A line of source, with a mark under the word at the column. */
const frame = (
  module: Module | undefined,
  { line, column }: Location,
  gutter: number,
  mark: (width: number) => string,
) => {
  const text = module?.lines.text(line) ?? "";
  const from = column > WIDEST / 2 && text.length > WIDEST ? column - WIDEST / 4 : 0;
  const before = (from > 0 ? "..." : "") + shown(text.slice(from, column - 1));
  const after = shown(text.slice(column - 1, from + WIDEST)) + (text.length > from + WIDEST ? "..." : "");
  return [
    `${paint("dim", `${String(line).padStart(gutter)} |`)} ${before}${after}`,
    `${paint("dim", `${" ".repeat(gutter)} |`)} ${" ".repeat(widthOf(before))}${mark(/^\w+/.exec(after)?.[0].length ?? 1)}`,
  ];
};

const summaryOf = ({ diagnostics, summary, failures }: Report): string => {
  if (summary.expressions === 0 && failures.length === 0) return paint("yellow", noRoutesIn(summary.files));
  const counts = (["error", "warning", "note"] as const).flatMap((level) => {
    const count = diagnostics.filter(({ severity }) => severity === level).length;
    return count > 0 ? paint(STYLES[level], counted(count, level)) : [];
  });
  if (failures.length > 0)
    counts.unshift(paint("red", `${counted(failures.length, "path")} could not be linted`));
  const { cases, expressions, files, unanalyzed } = summary;
  const scope = `${counted(cases, "case")} in ${counted(expressions, "route expression")}, ${counted(files, "file")}`;
  return `${counts.join(", ") || paint("green", "No problems")}: ${scope}${unanalyzed > 0 ? `, ${unanalyzed} unanalyzed` : ""}`;
};

/** The report for a terminal, with the lines of source that it concerns. */
export const pretty = (report: Report, app: Application): string[] => {
  const modules = new Map(app.project.modules.map((module) => [app.relative(module.file), module]));
  const blocks = report.diagnostics.flatMap((diagnostic) => {
    const { rule, severity, message, file } = diagnostic;
    const related = diagnostic.related.slice(0, MOST_RELATED);
    const gutter = Math.max(...[diagnostic, ...related].map(({ line }) => String(line).length)) + 2;
    const frameOf = (at: Location): string[] =>
      frame(modules.get(at.file), at, gutter, (width) =>
        at === diagnostic
          ? paint(STYLES[severity], "^".repeat(width))
          : paint("cyan", `${"-".repeat(width)} ${RELATED[rule]}`),
      );
    const here = [...related.filter((at) => at.file === file), diagnostic].sort((a, b) => a.line - b.line);
    return [
      `${paint("bold", printable(showLocation(diagnostic)))} ${paint(STYLES[severity], severity)} ${paint("dim", rule)}`,
      ...message.split(/(?<=\.) (?=[A-Z])/).map((sentence) => `  ${sentence}`),
      ...here.flatMap(frameOf),
      ...related.flatMap((at) =>
        at.file === file ? [] : [`  ${printable(showLocation(at))}`, ...frameOf(at)],
      ),
      "",
    ];
  });
  return [...blocks, summaryOf(report)];
};
