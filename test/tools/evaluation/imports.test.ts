import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { lint } from "routecase/lint";
import { expect, test } from "vitest";
import { brief, moduleOf, projectWith, reportOn } from "../../support/lint.ts";

const chain = (match, get, path) => `(req) => ${match}(req)
  .with([${get}, ${path}("a")], () => 200)
  .with([${get}, ${path}("a")], () => 200)
  .otherwise(() => 404);`;
const plain = chain("match", "GET", "path");

test.each([
  ["renamed imports", `import { match as m, GET as G, path as p } from "routecase"; ${chain("m", "G", "p")}`],
  ["a namespace", `import * as r from "routecase"; ${chain("r.match", "r.GET", "r.path")}`],
  ["require", `const { match, GET, path } = require("routecase"); ${plain}`],
  ["a dynamic import", `const { match, GET, path } = await import("routecase"); ${plain}`],
  [
    "ts-pattern's match",
    `import { match } from "ts-pattern"; import { GET, path } from "routecase"; ${plain}`,
  ],
  ["re-exports", `import { match, GET, route as path } from "./lib/index.js"; ${plain}`],
])("routes are found through %s", (_name, source) => {
  const files = {
    "app.ts": source,
    "lib/index.ts": 'export * from "./more.js"; export { path as route } from "routecase";',
    "lib/more.ts": 'export * from "./index.js"; export * from "routecase";',
  };
  expect(brief(reportOn(files))).toEqual(["unreachable-case 3 < 2"]);
});

test("functions of the same names from elsewhere are not routes", () => {
  const report = reportOn({ "app.ts": `import { match, GET, path } from "other"; ${plain}` });
  expect(report).toMatchObject({ diagnostics: [], summary: { expressions: 0 } });
});

const using = (statement) => moduleOf(["[GET, car]", '[GET, path("cars", "7")]'], { before: statement });
const IMPORT = 'import { path, param } from "routecase";';
const CAR = 'path("cars", param.int("id"))';

test.each([
  [
    "a .js name for a .ts file",
    'import { car } from "./paths.js";',
    { "paths.ts": `${IMPORT} export const car = ${CAR};` },
  ],
  [
    "a folder's default export",
    'import car from "./paths";',
    { "paths/index.ts": `${IMPORT} export default ${CAR};` },
  ],
  [
    "CommonJS",
    'const { car } = require("./paths.cjs");',
    { "paths.cjs": `const { path, param } = require("routecase"); module.exports = { car: ${CAR} };` },
  ],
  [
    "tsconfig paths",
    'import { car } from "@/paths";',
    {
      "tsconfig.json": '{ "compilerOptions": { "paths": { "@/*": ["./lib/*"] } } } // with a comment',
      "lib/paths.ts": `${IMPORT} export const car = ${CAR};`,
    },
  ],
  [
    "an import cycle",
    'import { car } from "./paths.js"; export const noun = "cars";',
    {
      "paths.ts": `${IMPORT} import { noun } from "./app.js"; export const car = path(noun, param.int("id"));`,
    },
  ],
])("a path from another file is read through %s", (_name, statement, files) => {
  expect(brief(reportOn({ "app.ts": using(statement), ...files }))).toEqual(["unreachable-case 3 < 2"]);
});

test("a workspace package is followed, and an installed one is not", () => {
  const paths = (folder) => ({
    [`${folder}/package.json`]: '{ "exports": "./index.ts" }',
    [`${folder}/index.ts`]: `${IMPORT} export const car = ${CAR};`,
  });
  const app = { "app.ts": using('import { car } from "paths";') };
  const cwd = projectWith({ ...app, ...paths("packages/paths") });
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(join(cwd, "packages/paths"), join(cwd, "node_modules/paths"), "junction");
  expect(brief(lint(["app.ts"], { cwd }))).toEqual(["unreachable-case 3 < 2"]);
  expect(brief(reportOn({ ...app, ...paths("node_modules/paths") }))).toEqual(["unanalyzed-case 2"]);
});

test("a name that only goes round a cycle of re-exports is unanalyzed", () => {
  const files = { "a.ts": 'export { car } from "./b.js";', "b.ts": 'export { car } from "./a.js";' };
  const report = reportOn({ "app.ts": using('import { car } from "./a.js";'), ...files });
  expect(brief(report)).toEqual(["unanalyzed-case 2"]);
});
