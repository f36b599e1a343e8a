import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import Ajv from "ajv";
import { describe, expect, test } from "vitest";
import { brief, moduleOf, projectWith, routeLint } from "../../support/lint.ts";
import { runIn } from "./in-process.ts";

const root = fileURLToPath(new URL("../../..", import.meta.url));
const clean = moduleOf(['[GET, path("cars")]']);
const shadowed = moduleOf([
  '[GET, path("cars", param.string("brand"))]',
  '[GET, path("cars", param.string("model"))]',
  '[GET, path("files", rest("segments"))]',
  '[GET, path("files", "abc.txt")]',
]);
const broken = "const a = 1;\nconst b = (;\n";

const on = (files, ...args) => runIn(projectWith(files), args);
const jsonOn = async (files, ...args) => JSON.parse((await on(files, "--format", "json", ...args)).stdout);

test("a dead case is exit 1, with a code frame, the covering case and an example", () => {
  const { status, stdout } = routeLint(projectWith({ "app.ts": shadowed }));
  expect(status).toBe(1);
  expect(stdout.split("\n\n").slice(1)).toEqual([
    [
      "app.ts:5:4 error unreachable-case",
      "  GET /files/abc.txt is unreachable: GET /files/{segments}* at line 4 takes every request that it would.",
      "  For example, GET /files/abc.txt goes to line 4.",
      "  Move it above that case, change its pattern, or remove it",
      '  4 |   .with([GET, path("files", rest("segments"))], () => "served")',
      "    |    ---- hidden by this case",
      '  5 |   .with([GET, path("files", "abc.txt")], () => "served")',
      "    |    ^^^^",
    ].join("\n"),
    "2 errors: 4 cases in 1 route expression, 1 file\n",
  ]);
});

test("every example is clean, with nothing unanalyzed", async () => {
  const { status, stdout } = await runIn(root, ["--strict", "examples"]);
  expect(stdout).toMatch(/^No problems: \d+ cases/);
  expect(status).toBe(0);
});

test("notes and warnings are exit 0, and --strict makes a note an error", async () => {
  const files = { "app.ts": moduleOf(['[GET, path("a", rest())]', '[ANY, path("a")]', "[PUT, path(noun)]"]) };
  expect(await on(files, "--overlaps")).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("1 warning, 1 note"),
  });
  expect((await on(files, "--strict")).status).toBe(1);
});

test("--help and --version print and exit 0", async () => {
  const { version } = JSON.parse(readFileSync(`${root}package.json`, "utf8"));
  expect(routeLint(root, ["--version"])).toEqual({ status: 0, stdout: `${version}\n`, stderr: "" });
  expect(await on({}, "--help")).toMatchObject({ status: 0, stdout: expect.stringContaining("--overlaps") });
});

describe("what it cannot do is named, with exit 2", () => {
  test.each([
    [["nowhere"], "nowhere: There is no such file"],
    [["notes.txt"], "notes.txt: It is no JavaScript or TypeScript source file"],
    [["empty"], "empty: There is no source file"],
    [["--frobnicate"], "There is no option --frobnicate"],
    [["--format", "xml"], 'not "xml"'],
    [["--format"], "--format needs a value"],
    [["routes", "--fix"], "routes has no option --fix"],
  ])("%j", async (args, message) => {
    const { status, stderr } = await on({ "app.ts": clean, "notes.txt": "", "empty/notes.txt": "" }, ...args);
    expect(stderr).toContain(message);
    expect(status).toBe(2);
  });

  test("a file that does not parse, while the others are still linted", async () => {
    const { status, stdout, stderr } = await on({ "app.ts": shadowed, "bad.ts": broken });
    expect(stderr).toMatch(/^route-lint: bad\.ts:2:12: /);
    expect(stdout).toContain("1 path could not be linted, 2 errors");
    expect(status).toBe(2);
  });
});

test("finding no route expression is said plainly, and fails under --strict", async () => {
  const files = { "app.ts": "export const a = 1;" };
  expect(await on(files)).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^No route expression found/),
  });
  expect((await on(files, "--format", "json")).stderr).toContain("No route expression found");
  expect((await on(files, "--strict")).status).toBe(2);
});

test(".gitignore and node_modules are left out, but a file that is named is linted", async () => {
  const files = {
    ".gitignore": "build/\r\n*.gen.ts\r\n",
    "app.ts": clean,
    "a.gen.ts": shadowed,
    "build/app.js": shadowed,
    "node_modules/other/app.js": shadowed,
    "lib/.gitignore": "!kept.gen.ts\n",
    "lib/kept.gen.ts": clean,
  };
  expect(await jsonOn(files)).toMatchObject({ diagnostics: [], summary: { files: 2 } });
  expect((await on(files, "a.gen.ts")).status).toBe(1);
});

describe("formats", () => {
  test("json has the documented shape", async () => {
    const report = await jsonOn({ "app.ts": shadowed });
    expect(brief(report)).toEqual(["unreachable-case 3 < 2", "unreachable-case 5 < 4"]);
    expect({ ...report, diagnostics: report.diagnostics.slice(1) }).toEqual({
      diagnostics: [
        {
          rule: "unreachable-case",
          severity: "error",
          message: expect.stringContaining("is unreachable"),
          file: "app.ts",
          line: 5,
          column: 4,
          related: [{ file: "app.ts", line: 4, column: 4 }],
          example: { method: "GET", path: "/files/abc.txt" },
        },
      ],
      summary: { files: 1, expressions: 1, cases: 4, unanalyzed: 0 },
    });
  });

  test("sarif is valid against the SARIF 2.1.0 schema", async () => {
    const schema = createRequire(import.meta.url)("@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json");
    const valid = new Ajv({ schemaId: "auto", meta: false, validateSchema: false }).compile(schema);
    const files = { "my app.ts": shadowed, "bad.ts": broken, "note.ts": moduleOf(["[GET, path(noun)]"]) };
    const log = JSON.parse((await on(files, "--format", "sarif")).stdout);
    expect(valid(log) || valid.errors).toBe(true);
    const [run] = log.runs;
    expect(run.results.map(({ level }) => level)).toEqual(["error", "error", "note"]);
    expect(run.results[0].locations[0].physicalLocation).toMatchObject({
      artifactLocation: { uri: "my%20app.ts" },
      region: { startLine: 3, startColumn: 4 },
    });
    expect(run.invocations[0].executionSuccessful).toBe(false);
    run.results[0].level = "fatal";
    expect(valid(log)).toBe(false);
  });

  test("github gives one workflow command a line, whatever the names hold", async () => {
    const source = moduleOf(Array(2).fill(String.raw`[GET, path("50%\n::error::x")]`));
    const { stdout } = await on({ "a,b.ts": source }, "--format", "github");
    expect(stdout).toMatch(/^::error file=a%2Cb\.ts,line=3,col=4,title=unreachable-case::GET \/50%25.*\n$/);
  });
});

test("colour follows FORCE_COLOR, and NO_COLOR wins over it", () => {
  const cwd = projectWith({ "app.ts": shadowed });
  const coloured = (env) => routeLint(cwd, [], env).stdout.includes("\u001b[31m");
  expect([{}, { FORCE_COLOR: "1" }, { FORCE_COLOR: "1", NO_COLOR: "1" }].map(coloured)).toEqual([
    false,
    true,
    false,
  ]);
});

test.each([
  [[]],
  [["--format", "json"]],
  [["--format", "sarif"]],
  [["--format", "github"]],
  [["routes"]],
  [["explain", "GET", "/"]],
])("control characters in a literal or a file name cannot drive the terminal: %j", async (args) => {
  const source = moduleOf(Array(2).fill('[GET, path("\u001b[2J\u009b\u0007\u202e")]'));
  const { stdout, stderr } = await on({ "\u001b[1m.ts": source }, ...args);
  expect(stdout).toContain("[2J");
  expect((stdout + stderr).replaceAll("\n", "")).not.toMatch(/[\p{Cc}\p{Bidi_Control}]/u);
});
