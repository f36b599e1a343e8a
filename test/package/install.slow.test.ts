import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { blocksOf } from "../support/markdown.ts";
import { run, start } from "../support/program.ts";

const root = fileURLToPath(new URL("../..", import.meta.url));
const example = blocksOf(readFileSync(join(root, "README.md"), "utf8")).find(
  ({ language }) => language === "ts",
).code;

const SLOW = 600_000;
// Inside a git hook, these would turn git to the checkout.
const inherited = Object.entries(process.env).filter(
  ([name]) => !/^GIT_(DIR|WORK_TREE|INDEX_FILE)$/.test(name),
);
const env = {
  ...Object.fromEntries(inherited),
  npm_config_prefer_offline: "true",
  npm_config_audit: "false",
  npm_config_fund: "false",
};

const succeed = async (cwd, command, ...args) => {
  const { code, output } = await run(command, args, { cwd, env, timeout: SLOW });
  if (code !== 0) throw new Error(`${command} ${args.join(" ")} ended with ${code}:\n${output}`);
  return output;
};

let scratch = "";
let tracked = [];

beforeAll(async () => {
  scratch = mkdtempSync(join(tmpdir(), "routecase-install-"));
  tracked = (await succeed(root, "git", "ls-files", "-z"))
    .split("\0")
    .filter((file) => file && existsSync(join(root, file)));
});

afterAll(() => rmSync(scratch, { recursive: true, force: true }), SLOW);

/** The tracked files in a folder of their own, so that building there leaves the checkout alone. */
const copyTo = (name) => {
  for (const file of tracked) cpSync(join(root, file), join(scratch, name, file));
  return join(scratch, name);
};

const packed = async () => {
  const copy = copyTo("packed");
  symlinkSync(join(root, "node_modules"), join(copy, "node_modules"), "junction");
  const [tarball] = /\S+\.tgz$/m.exec(await succeed(copy, "npm", "pack", "--loglevel", "error"));
  return join(copy, tarball);
};

const committed = async () => {
  const copy = copyTo("committed");
  const settings = ["user.name=test", "user.email=test@example.com", "commit.gpgsign=false"].flatMap(
    (set) => ["-c", set],
  );
  await succeed(copy, "git", "init");
  await succeed(copy, "git", "add", ".");
  await succeed(copy, "git", ...settings, "commit", "--no-verify", "-m", "Copy");
  return `git+${pathToFileURL(copy)}`;
};

describe.each([
  ["npm pack", packed],
  ["a git URL", committed],
])("installed into an empty project from %s", (_name, source) => {
  let project = "";

  beforeAll(async () => {
    project = join(scratch, `user-of-${source.name}`);
    mkdirSync(project);
    writeFileSync(join(project, "package.json"), JSON.stringify({ private: true, type: "module" }));
    await succeed(project, "npm", "install", await source(), "typescript@5.9", "zod", "tsx");
    for (const name of ["app.js", "app.ts"]) writeFileSync(join(project, name), example);
    cpSync(join(root, "test/package/library.ts"), join(project, "library.ts"));
  }, SLOW);

  test("the README's example serves under plain node", async () => {
    const { url } = await start(["app.js"], { cwd: project });
    expect(await (await fetch(url)).json()).toEqual({ carId: 1 });
  });

  test.each([
    ["5.9", () => project],
    ["7", () => root],
  ])(
    "it and a library type-check under TypeScript %s, with declarations",
    async (version, home) => {
      const tsc = [process.execPath, join(home(), "node_modules/typescript/bin/tsc")];
      expect(await succeed(project, ...tsc, "--version")).toContain(`Version ${version}.`);
      const flags =
        `--strict --declaration --skipDefaultLibCheck --module nodenext --target es2022 --outDir out-${version}`.split(
          " ",
        );
      await succeed(project, ...tsc, ...flags, "app.ts", "library.ts");
      expect(readFileSync(join(project, `out-${version}/library.d.ts`), "utf8")).not.toMatch(/\bany\b/);
    },
    SLOW,
  );

  test("npx route-lint passes the example, and fails a case that can never run", async () => {
    const lint = (file) => run("npx", ["--no", "--offline", "--", "route-lint", file], { cwd: project, env });
    expect(await lint("app.ts")).toMatchObject({ code: 0 });
    writeFileSync(join(project, "hidden.ts"), example.replace(/^.*param\.int.*\n/m, "$&$&"));
    expect(await lint("hidden.ts")).toMatchObject({
      code: 1,
      output: expect.stringContaining("unreachable-case"),
    });
  });

  test("the tutorial's application is served, tested and linted", async () => {
    const cwd = join(project, "notes");
    cpSync(join(root, "examples/tutorial"), cwd, { recursive: true });
    const npx = (...args) => run("npx", ["--no", "--offline", "--", ...args], { cwd, env });
    const { url } = await start(["--import", "tsx", "server.ts"], { cwd });
    expect(await (await fetch(url)).json()).toEqual({ text: "Buy milk", by: "ada" });
    expect(await npx("tsx", "--test", "routes.test.ts")).toMatchObject({ code: 0 });
    expect(await npx("route-lint", "--strict")).toMatchObject({ code: 0 });

    const added = /^ +\.with\(.*first note.*\n/m.exec(
      readFileSync(join(root, "docs/tutorial.md"), "utf8"),
    )[0];
    const routes = join(cwd, "routes.ts");
    writeFileSync(routes, readFileSync(routes, "utf8").replace(/^ +\.with\(\[POST/m, `${added}$&`));
    expect(await npx("route-lint")).toMatchObject({
      code: 1,
      output: expect.stringContaining("unreachable-case"),
    });
  });
});
