import {
  existsSync,
  lstatSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { folderWith, run } from "./run.js";

const FILE = "/\n  GET Home\n";
const textOf = (file) => readFileSync(file, "utf8");

test("-o writes what would be printed, also into a new folder", async () => {
  const { folder, input } = folderWith(FILE);
  const output = join(folder, "src", "routes.ts");
  expect(await run(input, "-o", output)).toEqual({ code: 0, stdout: "", stderr: "" });
  expect(textOf(output)).toBe((await run(input)).stdout);
  expect(textOf(output)).toContain('  "Home": [GET, path()],\n');
  expect(readdirSync(join(folder, "src"))).toEqual(["routes.ts"]);
});

test("--check fails for a missing or stale output, passes whatever its line ends, and never writes", async () => {
  const { input, output } = folderWith(FILE);
  const check = () => run(input, "-o", output, "--check");
  expect([(await check()).code, existsSync(output)]).toEqual([1, false]);
  await run(input, "-o", output);
  const saved = textOf(output).replaceAll("\n", "\r\n");
  writeFileSync(output, saved);
  expect((await check()).code).toBe(0);
  writeFileSync(input, `${FILE}  PUT Set\n`);
  expect(await check()).toMatchObject({ code: 1, stderr: expect.stringContaining("is not up to date") });
  expect(textOf(output)).toBe(saved);
});

test("a failed run leaves the old output whole", async () => {
  const { folder, input, output } = folderWith(`${FILE}  {id: Isbn}\n`);
  writeFileSync(output, "old");
  expect((await run(input, "-o", output)).code).toBe(1);
  expect([textOf(output), readdirSync(folder).sort()]).toEqual(["old", ["app.routes", "routes.ts"]]);
});

test("an output that is up to date is not touched", async () => {
  const { input, output } = folderWith(FILE);
  await run(input, "-o", output);
  utimesSync(output, 1, 1);
  await run(input, "-o", output);
  expect(lstatSync(output).mtimeMs).toBe(1000);
});

test("an output that is a link stays one", async () => {
  const { folder, input, output } = folderWith(FILE);
  writeFileSync(join(folder, "real.ts"), "old");
  symlinkSync("real.ts", output);
  await run(input, "-o", output);
  expect(lstatSync(output).isSymbolicLink()).toBe(true);
  expect(textOf(join(folder, "real.ts"))).toContain("named(");
});

test("what keeps it from its job is exit 2, with the cause", async () => {
  const { folder, input } = folderWith(FILE);
  for (const [args, cause] of [
    [[], "expected one route file"],
    [[input, input], "expected one route file"],
    [[input, "--check"], "--check needs"],
    [[input, "--force"], "--force"],
    [[join(folder, "no\u001b.routes")], "no\\u001b.routes"],
    [[input, "-o", folder], "cannot write"],
    [[input, "-o", `${folder}/./app.routes`], "would replace the route file"],
  ]) {
    expect(await run(...args)).toEqual({ code: 2, stdout: "", stderr: expect.stringContaining(cause) });
  }
  expect(textOf(input)).toBe(FILE);
});

test("--help shows the usage", async () => {
  expect(await run("--help")).toMatchObject({ code: 0, stdout: expect.stringContaining("--check") });
});

test("the example's table is up to date", async () => {
  const inExample = (name) => fileURLToPath(new URL(`../../../examples/wayfinder/${name}`, import.meta.url));
  expect((await run(inExample("app.routes"), "-o", inExample("routes.ts"), "--check")).code).toBe(0);
});
