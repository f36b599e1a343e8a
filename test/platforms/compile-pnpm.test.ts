// A pnpm workspace in which only `kit` depends on routecase, and `cars` writes its routes with what `kit` exports.
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { afterAll, beforeAll, expect, test } from "vitest";
import compile from "../../dist/compile.js";
import { run } from "../support/program.ts";

const root = fileURLToPath(new URL("../..", import.meta.url));
const workspace = mkdtempSync(join(tmpdir(), "routecase pnpm-"));

const manifest = (name, dependencies) =>
  JSON.stringify({ name, type: "module", main: "index.js", dependencies });
const FILES = {
  "package.json": "{}",
  "pnpm-workspace.yaml": "packages: [kit, cars]",
  "kit/package.json": manifest("kit", { routecase: `link:${root}` }),
  "kit/index.js": 'export * from "routecase";',
  "cars/package.json": manifest("cars", { kit: "workspace:*" }),
  "cars/index.js": `import { GET, match, param, path, request } from "kit";
    const made = [];
    const make = (name) => (made.push(name), ({ id }) => name + id);
    const routes = (req) => match(req).with([GET, path("a")], make("a")).with([GET, path(param.int("id"))], make("car")).run();
    console.log(routes(request("GET", "/7")), made.join());`,
};

const node = (cwd, ...args) => run(process.execPath, args, { cwd: join(workspace, cwd) });
const COMPILED = { code: 0, output: "car7 car\n" };

beforeAll(async () => {
  for (const [name, text] of Object.entries(FILES)) {
    mkdirSync(dirname(join(workspace, name)), { recursive: true });
    writeFileSync(join(workspace, name), text);
  }
  const pnpm = join(root, "test/platforms/node_modules/.bin/pnpm");
  const { code, output } = await run(pnpm, ["install", "--offline"], { cwd: workspace });
  expect(code, output).toBe(0);
});

afterAll(() => rmSync(workspace, { recursive: true, force: true }));

test("the package cannot import routecase by name, and runs uncompiled", async () => {
  expect((await node("cars", "--input-type=module", "-e", 'import "routecase"')).output).toContain(
    "ERR_MODULE_NOT_FOUND",
  );
  expect(await node("cars", "index.js")).toEqual({ code: 0, output: "car7 a,car\n" });
});

test("the hook compiles it", async () => {
  expect(await node("kit", "--import", "routecase/register", "../cars/index.js")).toEqual(COMPILED);
});

test("a bundler compiles it, with one copy of the library", async () => {
  const outfile = join(workspace, "out.mjs");
  const entryPoints = [join(workspace, "cars/index.js")];
  await build({ entryPoints, outfile, bundle: true, format: "esm", plugins: [compile.esbuild()] });
  expect(await node(".", "out.mjs")).toEqual(COMPILED);
  expect(readFileSync(outfile, "utf8").match(/"routecase\.brand"/g)).toHaveLength(1);
});
