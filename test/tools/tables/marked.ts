import { lint } from "routecase/lint";
import { expect } from "vitest";
import { IMPORTS, projectWith } from "../../support/lint.ts";

/** Two cases, of which the first hides the second. */
export const BY_ID = '[GET, path("users", param.string("id"))]';
export const ME = '[GET, path("users", "me")]';

/** A function of a request with one case. */
export const one = (pattern, handler = '() => "served"') =>
  `((req) => match(req).with(${pattern}, ${handler}).otherwise(unmatched))`;

const RULE_OF = {
  dead: "unreachable-case",
  note: "unanalyzed-case",
  invalid: "invalid-pattern",
  misses: "non-exhaustive",
};

const PRELUDE = `${IMPORTS} import { serve } from "routecase/node"; `;

/**
 * Lints a program whose lines say what is to be reported on them, with `// dead` or `// note`. Warnings do not
 * count. A `.ts` file that names no routecase import gets them all.
 */
export const expectMarks = (program) => {
  const files = Object.entries(typeof program === "string" ? { "app.ts": program } : program);
  const whole = files.map(([name, text]) => [
    name,
    name.endsWith(".ts") && !/"routecase"|^\/\/ plain/.test(text) ? PRELUDE + text : text,
  ]);
  const report = lint(["."], { cwd: projectWith(Object.fromEntries(whole)), strict: true });
  const marked = files.flatMap(([name, text]) =>
    text
      .split("\n")
      .flatMap((line, at) =>
        (/\/\/ ((?:dead|note|invalid|misses) ?)+$/.exec(line)?.[0].split(" ").slice(1) ?? []).map(
          (mark) => `${name}:${at + 1} ${RULE_OF[mark]}`,
        ),
      ),
  );
  const errors = report.diagnostics.filter(({ severity }) => severity === "error");
  expect(report.failures).toEqual([]);
  expect(
    [...new Set(errors.map(({ file, line, rule }) => `${file}:${line} ${rule}`))].sort(),
    errors.map(({ message }) => message).join("\n"),
  ).toEqual(marked.sort());
  return report;
};
