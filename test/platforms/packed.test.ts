// The tarball, installed by pnpm, whose layout hides every package that a project has not named itself.
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { entries, manifest } from "../support/entries.ts";
import { run } from "../support/program.ts";

const root = fileURLToPath(new URL("../..", import.meta.url));
const tool = (name) => join(root, "test/platforms/node_modules", name);
const scratch = mkdtempSync(join(tmpdir(), "routecase-packed-"));
const project = join(scratch, "project");
const tarball = join(scratch, `routecase-${manifest.version}.tgz`);
const SLOW = 300_000;

const succeed = async (cwd, command, ...args) => {
  const { code, output } = await run(command, args, { cwd, timeout: SLOW });
  expect(code, output).toBe(0);
  return output;
};

beforeAll(async () => {
  // From a copy without scripts, since packing would otherwise rebuild dist under the other tests.
  const copy = join(scratch, "copy");
  for (const name of ["dist", "README.md", "LICENSE"])
    cpSync(join(root, name), join(copy, name), { recursive: true });
  writeFileSync(join(copy, "package.json"), JSON.stringify({ ...manifest, scripts: {} }));
  await succeed(copy, "npm", "pack", "--pack-destination", scratch);
  mkdirSync(project);
  writeFileSync(join(project, "package.json"), "{}");
  const registry = (await succeed(root, "npm", "config", "get", "registry", "--loglevel", "silent")).trim();
  await succeed(project, tool(".bin/pnpm"), "add", tarball, "@types/node@20", `--registry=${registry}`);
}, SLOW);

afterAll(() => rmSync(scratch, { recursive: true, force: true }), SLOW);

test("publint finds nothing wrong", async () => {
  await succeed(scratch, tool(".bin/publint"), "run", tarball, "--strict");
});

test("arethetypeswrong finds nothing wrong", { timeout: SLOW }, async () => {
  // Build tools load these three, and only as ES modules.
  const modulesOnly = ["eslint", "compile", "register"];
  await succeed(scratch, tool(".bin/attw"), tarball, "--exclude-entrypoints", ...modulesOnly);
  await succeed(
    scratch,
    tool(".bin/attw"),
    tarball,
    "--profile",
    "esm-only",
    "--entrypoints",
    ...modulesOnly,
  );
});

test("require and import give one copy of the library", async () => {
  const program = `import("routecase").then(({ match }) => console.log(match === require("routecase").match))`;
  expect(await succeed(project, process.execPath, "--no-warnings", "-e", program)).toContain("true");
});

test("Jest loads it with no configuration", async () => {
  cpSync(join(root, "test/platforms/packed/app.jest.cjs"), join(project, "app.test.js"));
  expect(await succeed(project, tool(".bin/jest"), "--no-color", "app.test.js")).toContain("3 passed");
});

const NODE = { lib: ["es2023"], types: ["node"] };
const SETTINGS = {
  "nodenext, no DOM": ["module", { ...NODE, module: "nodenext" }],
  "nodenext, in a CommonJS package": ["commonjs", { ...NODE, module: "nodenext" }],
  "node16, in a CommonJS package": ["commonjs", { ...NODE, module: "node16" }],
  commonjs: ["commonjs", { ...NODE, module: "commonjs", esModuleInterop: true }],
  "a bundler, with the DOM and the strictest flags": [
    "module",
    {
      module: "preserve",
      types: ["node"],
      exactOptionalPropertyTypes: true,
      noUncheckedIndexedAccess: true,
      verbatimModuleSyntax: true,
    },
  ],
};

describe.each([
  ["5.9", tool("typescript/bin/tsc")],
  ["7", join(root, "node_modules/typescript/bin/tsc")],
])("TypeScript %s checks our declarations, and writes a library's", (version, tsc) => {
  test.each(Object.entries(SETTINGS))("%s", { timeout: SLOW }, async (_name, [type, settings]) => {
    const folder = mkdtempSync(join(project, "ts-"));
    const compilerOptions = { strict: true, target: "es2022", declaration: true, skipDefaultLibCheck: true };
    writeFileSync(join(folder, "package.json"), JSON.stringify({ type }));
    writeFileSync(
      join(folder, "tsconfig.json"),
      JSON.stringify({ compilerOptions: { ...compilerOptions, outDir: "out", ...settings } }),
    );
    cpSync(join(root, "test/package/library.ts"), join(folder, "library.ts"));
    cpSync(join(root, "test/platforms/packed/app.ts"), join(folder, "app.ts"));
    const imported = entries.filter(({ subpath }) => manifest.exports[subpath].require);
    writeFileSync(
      join(folder, "entries.ts"),
      imported.map(({ specifier }, at) => `export * as entry${at} from "${specifier}";`).join("\n"),
    );
    expect(await succeed(folder, process.execPath, tsc, "--version")).toContain(`Version ${version}.`);
    await succeed(folder, process.execPath, tsc);
    for (const name of ["library", "app"]) {
      expect(readFileSync(join(folder, `out/${name}.d.ts`), "utf8")).not.toMatch(/\bany\b/);
    }
    await succeed(folder, process.execPath, "out/entries.js");
  });
});
