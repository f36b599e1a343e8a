// A long file's tree is built by other code than a short one's.
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { command, IMPORTS, moduleOf, projectWith, routeLint } from "../../support/lint.ts";

const PADDING = `\n/* ${"padding ".repeat(8000)} */\n`;
const HIDDEN = ['[GET, path("usérs😀", param.string("id"))]', '[GET, path("usérs😀", "m\\u0065")]'];

const padded = (files) =>
  Object.fromEntries(
    Object.entries(files).map(([name, text]) => [name, /\.[cm]?[jt]sx?$/.test(name) ? text + PADDING : text]),
  );

const reportOf = (files, ...args) => routeLint(projectWith(files), [...args, "--format", "json"]);

const filesOf = (example) => {
  const folder = new URL(`../../../examples/${example}/`, import.meta.url);
  const names = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(".ts"));
  return Object.fromEntries(names.map((name) => [name, readFileSync(new URL(name, folder), "utf8")]));
};

describe("a long file is read as a short one is", () => {
  test.each([
    [
      "TypeScript",
      { "app.ts": moduleOf(HIDDEN, { before: "/* é😀 */ enum E { A = 1 } const n = 10n, r = /a/u;" }) },
    ],
    ["JSX in a .js file", { "app.js": moduleOf(HIDDEN, { before: "const page = <p>{1}</p>;" }) }],
    ["a byte order mark and a hashbang", { "app.mjs": `\uFEFF#!/usr/bin/env node\n${moduleOf(HIDDEN)}` }],
    ["a syntax error", { "app.ts": moduleOf(HIDDEN), "bad.ts": `${IMPORTS}\nconst = 1;` }],
    [
      "a directive",
      {
        "app.ts": `// route-lint-disable-next-line overlap\n${moduleOf(HIDDEN)}`.replace(
          "overlap",
          "shadowed-case",
        ),
      },
    ],
    [
      "CommonJS with a return at the top",
      {
        "app.js": `const app = require("express")(); if (process.env.OFF) return;
          app.get("/:id", (req, res) => res.end());
          app.get("/me", (req, res) => res.end()); app.listen(0);`,
      },
    ],
  ])("%s", (_name, files) => {
    const short = reportOf(files);
    expect(short.stdout).toContain("unreachable-case");
    expect(reportOf(padded(files))).toEqual(short);
  });

  test("the RealWorld example", () => {
    const files = filesOf("realworld");
    const short = reportOf(files, "routes");
    expect(short.stdout).toContain("/api/articles/feed");
    expect(reportOf(padded(files), "routes")).toEqual(short);
  });

  test.runIf(process.platform === "linux")("under a limit on addresses", () => {
    const cwd = projectWith(padded({ "app.ts": moduleOf(HIDDEN) }));
    const limited = ["-c", 'ulimit -v 3000000 && exec "$@"', "sh", process.execPath, command];
    const { status, stdout } = spawnSync("sh", limited, { cwd, encoding: "utf8" });
    expect({ status, stdout }).toEqual({ status: 1, stdout: expect.stringContaining("is unreachable") });
  });

  test("a chain that is too deep for the stack", () => {
    const many = Array.from({ length: 6000 }, (_, at) => `[GET, path("p${at}")]`);
    const { diagnostics, summary } = JSON.parse(
      reportOf({ "app.ts": moduleOf([...many, ...HIDDEN]) }).stdout,
    );
    expect(diagnostics.map(({ rule, line }) => [rule, line])).toEqual([["unreachable-case", 6003]]);
    expect(summary.cases).toBe(6002);
  });
});
