import type { Application } from "../lint/application.js";
import { check } from "../lint/check.js";
import type { Report } from "../lint/diagnostic.js";
import type { Fixed } from "../lint/fix/fix.js";
import { openApplication } from "../lint/open.js";
import { pretty } from "./format/pretty.js";
import { type Format, type Options, pathsOr } from "./options.js";
import { jsonLines, noRoutesIn, print, remark, remarkFailures } from "./output.js";

/** A move can make room for another, as where one chain is inside another's handler. */
const MOST_ROUNDS = 10;

const formatted = async (format: Format, report: Report, app: Application): Promise<string[]> => {
  if (format === "pretty") return pretty(report, app);
  if (format === "github") return (await import("./format/github.js")).github(report);
  if (format === "sarif") return jsonLines((await import("./format/sarif.js")).sarif(report, app.cwd));
  return jsonLines({ ...report, failures: report.failures.length > 0 ? report.failures : undefined });
};

const withReasons = (report: Report, { failures, reasons }: Fixed): Report => ({
  ...report,
  diagnostics: report.diagnostics.map((each) =>
    reasons.has(each) ? { ...each, message: `${each.message}. ${reasons.get(each)}` } : each,
  ),
  failures: [...report.failures, ...failures],
});

/** Checks, fixes if asked to, and prints the report. */
export const checkOnce = async (options: Options): Promise<{ status: number; app: Application }> => {
  const paths = pathsOr(options.operands);
  let app = await openApplication(paths, options);
  let checked = check(app, options);
  let last: Fixed | undefined;
  const fixed = new Set<string>();
  for (let round = 0; options.fix && round < MOST_ROUNDS; round++) {
    last = (await import("../lint/fix/fix.js")).fix(app, checked);
    if (last.changed.length === 0) break;
    for (const file of last.changed) fixed.add(file);
    app = await openApplication(paths, options);
    checked = check(app, options);
  }
  for (const file of fixed) remark(`Moved hidden cases up in ${file}`);

  const report = last ? withReasons(checked.report, last) : checked.report;
  const { diagnostics, failures, summary } = report;
  const empty = summary.expressions === 0 && failures.length === 0;
  remarkFailures(failures);
  if (empty && options.format !== "pretty") remark(noRoutesIn(summary.files));
  print(await formatted(options.format, report, app));
  if (failures.length > 0 || (empty && options.strict)) return { status: 2, app };
  return { status: Number(diagnostics.some(({ severity }) => severity === "error")), app };
};
