import { lint } from "routecase/lint";
import { expect, test } from "vitest";
import { brief, moduleOf, projectWith, reportOn } from "../../support/lint.ts";

const source = moduleOf(['[GET, path("café")]', './* 🚗 é */with([GET, path("café")], () => 200)']);
const utf16 = (text) => Buffer.from(text, "utf16le");

test.each([
  ["UTF-8", source],
  ["a BOM", `\uFEFF${source}`],
  ["CRLF", source.replaceAll("\n", "\r\n")],
  ["CR", source.replaceAll("\n", "\r")],
  ["UTF-16", utf16(`\uFEFF${source}`)],
  ["big-endian UTF-16", utf16(`\uFEFF${source}`).swap16()],
  ["UTF-16 without a BOM", utf16(source)],
])("a file saved with %s gives the same place, in UTF-16 columns", (_name, content) => {
  expect(reportOn({ "app.ts": content }).diagnostics).toMatchObject([
    { line: 3, column: 14, related: [{ line: 2, column: 4 }], example: { path: "/caf%C3%A9" } },
  ]);
});

test("bytes of a legacy code page are a failure in a route, and harmless in a comment", () => {
  const latin1 = (cases) => ({ "app.ts": Buffer.from(moduleOf(cases), "latin1") });
  expect(lint(["."], { cwd: projectWith(latin1(['[GET, path("café")]'])) }).failures).toMatchObject([
    { file: "app.ts", line: 2, message: expect.stringContaining("Save the file as UTF-8") },
  ]);
  expect(reportOn(latin1(["[GET, path()] /* café */"])).summary.cases).toBe(1);
});

test.each(["ts", "tsx", "mts", "cts", "js", "jsx", "mjs", "cjs"])("a .%s file is read", (extension) => {
  const handler = extension.endsWith("x") ? "() => <p>Hello</p>" : "() => 200";
  const typed = moduleOf(["P._", `.with([GET, path()], ${handler})`]);
  const text = extension.startsWith("c")
    ? typed.replace(/import (.*?) from "routecase"/, 'const $1 = require("routecase")').replace("export ", "")
    : typed;
  const file = `routes.${extension}`;
  expect(brief(reportOn({ [file]: text }))).toEqual([`unreachable-case ${file}:3 < ${file}:2`]);
});
