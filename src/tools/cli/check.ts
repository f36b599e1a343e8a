import { Application } from "../lint/application.js";
import { check } from "../lint/check.js";
import type { Failure, Report } from "../lint/diagnostic.js";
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

/** Checks, fixes if asked to, and prints the report. */
export const checkOnce = async (options: Options): Promise<{ status: number; app: Application }> => {
  const paths = pathsOr(options.operands);
  let app = new Application(paths, {});
  let checked = check(app, options);
  let unfixed: Failure[] = [];
  const fixed = new Set<string>();
  for (let round = 0; options.fix && round < MOST_ROUNDS; round++) {
    const { changed, failures } = (await import("../lint/fix/fix.js")).fix(app, checked);
    unfixed = failures;
    if (changed.length === 0) break;
    for (const file of changed) fixed.add(file);
    app = new Application(paths, {});
    checked = check(app, options);
  }
  for (const file of fixed) remark(`Moved hidden cases up in ${file}`);

  const report = { ...checked.report, failures: [...checked.report.failures, ...unfixed] };
  const { diagnostics, failures, summary } = report;
  const empty = summary.expressions === 0 && failures.length === 0;
  remarkFailures(failures);
  if (empty && options.format !== "pretty") remark(noRoutesIn(summary.files));
  print(await formatted(options.format, report, app));
  if (failures.length > 0 || (empty && options.strict)) return { status: 2, app };
  return { status: Number(diagnostics.some(({ severity }) => severity === "error")), app };
};
