// The build step in real tools. They import the built package, as a user's would.
import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { expect, test } from "vitest";

const app = fileURLToPath(new URL("app/", import.meta.url));
const vite = fileURLToPath(new URL("../../../node_modules/vite/bin/vite.js", import.meta.url));

const node = (args, env = {}) =>
  promisify(execFile)(process.execPath, args, { cwd: app, env: { ...process.env, ...env } });

const lines = readFileSync(`${app}routes.ts`, "utf8").split("\n");
const failing = lines.findIndex((line) => line.includes("on purpose"));
const place = `routes.ts:${failing + 1}:${lines[failing].indexOf("new Error") + 1}`;

const printedBy = async (args, env) =>
  JSON.parse((await node(["--enable-source-maps", ...args], env)).stdout);

const answers = ["car 7", "car 8", "b", "their car 9"];
const compiled = { answers, evaluated: ["b"], frame: expect.stringContaining(place) };

test("uncompiled, the application evaluates every handler expression", async () => {
  const printed = await printedBy(["--import", "tsx", "main.ts"]);
  expect(printed).toMatchObject({ answers, frame: compiled.frame });
  expect(printed.evaluated).toHaveLength(9);
});

test("a Vite build compiles it, with a source map to the user's line", async () => {
  await node([vite, "build", "--outDir", "dist/vite"]);
  expect(await printedBy(["dist/vite/main.js"])).toEqual(compiled);
});

test("an esbuild bundle compiles it, and runs where code cannot be generated", async () => {
  const { stderr } = await node(["esbuild.js"]);
  expect(stderr.match(/routes\.ts:\d+:3 compiled$/gm)).toHaveLength(2);
  expect(await printedBy(["dist/main.js"])).toEqual(compiled);
  expect(await printedBy(["--disallow-code-generation-from-strings", "dist/main.js"])).toEqual(compiled);
});

test.each([
  ["routecase/register", "tsx"],
  ["tsx", "routecase/register"],
])("--import %s --import %s compiles it", async (first, second) => {
  expect(await printedBy(["--import", first, "--import", second, "main.ts"])).toEqual(compiled);
});

test("--import routecase/register compiles what tsc has built, and follows its source maps", async () => {
  const tsc = fileURLToPath(new URL("../../../node_modules/typescript/bin/tsc", import.meta.url));
  const flags = "--ignoreConfig --noCheck --module nodenext --rewriteRelativeImportExtensions --sourceMap";
  await node([tsc, ...flags.split(" "), "--rootDir", ".", "--outDir", "dist/tsc", "main.ts"]);
  const hooked = ["--import", "routecase/register", "dist/tsc/main.js"];
  expect(await printedBy(hooked)).toEqual(compiled);
  expect((await node(hooked, { ROUTECASE_VERBOSE: "1" })).stderr).toMatch(/routes\.js:\d+:\d+ compiled/);
});
