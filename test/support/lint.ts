import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import * as routecase from "routecase";
import { lint } from "routecase/lint";
import { expect, onTestFinished } from "vitest";

export const command = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));

/** Everything that routecase exports, imported in one line. */
export const IMPORTS = `import { ${Object.keys(routecase).join(", ")} } from "routecase";`;

/** A folder with these files, until the test ends. */
export const projectWith = (files) => {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "route-lint-")));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
};

/** Runs the built command. */
export const routeLint = (cwd, args = [], env = { NO_COLOR: "1" }) => {
  const { status, stdout, stderr } = spawnSync(process.execPath, [command, ...args], {
    cwd,
    env,
    encoding: "utf8",
  });
  return { status, stdout, stderr };
};

/** A `match` with one case a line, from the line after its start. A case is the arguments before its handler. */
export const matchOf = (cases, end = ".otherwise(unmatched)") =>
  [
    "(req) => match(req)",
    ...cases.map((written) => `  ${written.startsWith(".") ? written : `.with(${written}, () => "served")`}`),
    `  ${end}`,
  ].join("\n");

/** A module whose first case stands on line 2. */
export const moduleOf = (cases, { before = "", end } = {}) =>
  `${IMPORTS} ${before} export const routes = ${matchOf(cases, end)};\n`;

/** The report on files that must all be readable. */
export const reportOn = (files, options) => {
  const report = lint(["."], { cwd: projectWith(files), ...options });
  expect(report.failures).toEqual([]);
  return report;
};

/** Each diagnostic as "rule file:line < related lines", where the file is left out if it is app.ts. */
export const brief = ({ diagnostics }) => {
  const at = ({ file, line }) => (file === "app.ts" ? line : `${file}:${line}`);
  return diagnostics.map(
    (each) =>
      `${each.rule} ${at(each)}${each.related.length > 0 ? ` < ${each.related.map(at).join(" ")}` : ""}`,
  );
};

export const verdictsOn = (cases, { before, end, ...options } = {}) =>
  brief(reportOn({ "app.ts": moduleOf(cases, { before, end }) }, options));
