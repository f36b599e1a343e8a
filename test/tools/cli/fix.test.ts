import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { IMPORTS, moduleOf, projectWith } from "../../support/lint.ts";
import { runIn } from "./in-process.ts";

const fixed = async (content) => {
  const cwd = projectWith({ "app.ts": content });
  const { status } = await runIn(cwd, ["--fix"]);
  expect(readdirSync(cwd)).toEqual(["app.ts"]);
  return { status, bytes: readFileSync(join(cwd, "app.ts")) };
};

const wide = ["  // Any file.", '  .with([GET, path("files", rest())], serveFile) // wide'];
const narrow = [
  "  /** The index, é. */",
  '  .with([GET, path("files", "index")], () => {',
  "    return 200;",
  "  }) // narrow",
];
const sourceOf = (...cases) =>
  [
    IMPORTS,
    "export const routes = (req) => match(req)",
    ...cases.flat(),
    "  .otherwise(unmatched);",
    "",
  ].join("\n");

test.each([
  ["UTF-8", (text) => Buffer.from(text)],
  ["CRLF and a BOM", (text) => Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`)],
  ["UTF-16", (text) => Buffer.from(`\uFEFF${text}`, "utf16le")],
])("a hidden case moves up with its comments, and the file keeps its %s", async (_name, saved) => {
  expect(await fixed(saved(sourceOf(wide, narrow)))).toEqual({
    status: 0,
    bytes: saved(sourceOf(narrow, wide)),
  });
});

test("several hidden cases end up from narrow to wide", async () => {
  const cases = ["[GET, path(rest())]", '[GET, path(param.string("x"))]', '[GET, path("a")]'];
  const { status, bytes } = await fixed(moduleOf(cases));
  expect([status, String(bytes)]).toEqual([0, moduleOf(cases.toReversed())]);
});

test.each([
  [
    "the move would leave another case dead",
    ['[GET, path("a")]', '[GET, path("b")]', '[GET, path(param.oneOf("x", ["a", "b"]))]'],
  ],
  [
    "the move would take it from behind an auth guard",
    ["[GET, path(rest())], bearer(verify).required()", '[GET, path("admin")]'],
  ],
])("a case stays where %s", async (_name, cases) => {
  const { status, bytes } = await fixed(moduleOf(cases));
  expect([status, String(bytes)]).toEqual([1, moduleOf(cases)]);
});

test("a file with bytes that it could not write back is left whole", async () => {
  const bytes = Buffer.from(sourceOf(wide, narrow), "latin1");
  expect(await fixed(bytes)).toEqual({ status: 2, bytes });
});

test("a handler that is declared nowhere may be a global that another file sets", async () => {
  const source = sourceOf(wide, narrow);
  const cwd = projectWith({ "app.ts": source, "setup.ts": "globalThis.serveFile = () => 403;" });
  expect((await runIn(cwd, ["--fix"])).stdout).toContain("It was not moved");
  expect(readFileSync(join(cwd, "app.ts"), "utf8")).toBe(source);
});
