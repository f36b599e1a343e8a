import { expect } from "vitest";
import { reportOn } from "./lint.ts";

export const manifest = (dependencies) => ({ "package.json": JSON.stringify({ dependencies }) });

export const EXPRESS_4 = manifest({ express: "^4.18.2" });
export const EXPRESS_5 = manifest({ express: "^5.1.0" });
export const HONO = manifest({ hono: "^4.6.0" });

const MARKS = {
  dead: "unreachable-case",
  shadowed: "shadowed-case",
  invalid: "invalid-pattern",
  unread: "unanalyzed-case",
};

/** Lints some files, and expects a report on just the lines that end with `// dead` or another of the marks. */
export const expectMarked = (files, options) => {
  const report = reportOn(files, options);
  const marked = Object.entries(files).flatMap(([file, text]) =>
    text.split("\n").flatMap((line, at) => {
      const rule = MARKS[/\/\/ (\w+)$/.exec(line)?.[1]];
      return rule ? `${file}:${at + 1} ${rule}` : [];
    }),
  );
  const reported = report.diagnostics.map(({ file, line, rule }) => `${file}:${line} ${rule}`);
  expect(reported.sort()).toEqual(marked.sort());
  expect(report.summary.cases).toBeGreaterThan(0);
  return report;
};

/** One file in which `app` is an Express app, and `h` a handler that answers. */
export const expressApp = (body) => ({
  "app.js": `const express = require("express"); const app = express(); const h = (req, res) => res.json({});\n${body}`,
});

export const honoApp = (body) => ({
  "app.ts": `import { Hono } from "hono"; const app = new Hono(); const h = (c) => c.json({});\n${body}\nexport default app;`,
});
