import { spawnSync } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { command, moduleOf, projectWith } from "../../support/lint.ts";

const APP = moduleOf(['[GET, path("users", param.string("id"))]', '[GET, path("users", "me")]']);

/** A project with its own copy of the command, and so its own cache. */
const installed = () => {
  const folder = projectWith({ "app.ts": APP });
  const [root, home] = [join(command, "../../.."), join(folder, "node_modules/routecase")];
  cpSync(dirname(command), join(home, "dist/cli"), {
    recursive: true,
    filter: (file) => !file.endsWith(".map"),
  });
  cpSync(join(root, "package.json"), join(home, "package.json"));
  symlinkSync(join(root, "node_modules/oxc-parser"), join(folder, "node_modules/oxc-parser"));
  const cache = join(folder, "node_modules/.cache/route-lint");
  const run = (env = {}) => {
    const args = [join(home, "dist/cli/main.js"), "app.ts"];
    const { status, stdout, stderr } = spawnSync(process.execPath, args, {
      cwd: folder,
      env,
      encoding: "utf8",
    });
    return { status, stdout, stderr };
  };
  const entries = () => readdirSync(cache).map((name) => join(cache, name));
  return { home, cache, run, entries };
};

describe("the code cache", () => {
  test("is filled by the first run, and then only read", () => {
    const { run, entries } = installed();
    const first = run();
    expect(first).toMatchObject({ status: 1, stdout: expect.stringContaining("unreachable"), stderr: "" });
    const kept = entries().map((entry) => readFileSync(entry, "latin1"));
    expect(kept.length).toBeGreaterThan(0);
    expect(kept.join()).not.toContain('path("users", "me")');
    expect(run()).toEqual(first);
    expect(entries().every((entry, at) => readFileSync(entry, "latin1") === kept[at])).toBe(true);
  });

  test.each([
    ["cut short", (bytes) => bytes.subarray(0, bytes.length >> 1)],
    ["emptied", () => ""],
    ["from another V8", (bytes) => bytes.fill(7, 0, 12)],
  ])("an entry that is %s is made again", (_name, damage) => {
    const { run, entries } = installed();
    const first = run();
    const damaged = entries().map((entry) => {
      writeFileSync(entry, damage(readFileSync(entry)));
      return readFileSync(entry);
    });
    expect(run()).toEqual(first);
    expect(entries().some((entry, at) => readFileSync(entry).equals(damaged[at]))).toBe(false);
  });

  test("does not outlive a change of the command that keeps its length", () => {
    const { home, run } = installed();
    expect(run().stdout).toContain("is unreachable");
    for (const name of readdirSync(join(home, "dist/cli"))) {
      const file = join(home, "dist/cli", name);
      writeFileSync(file, readFileSync(file, "utf8").replaceAll("is unreachable", "IS UNREACHABLE"));
    }
    expect(run().stdout).toContain("IS UNREACHABLE");
  });

  test("is left out where it is turned off or cannot be written", () => {
    const { cache, run } = installed();
    const uncached = run({ NODE_DISABLE_COMPILE_CACHE: "1" });
    expect(uncached.status).toBe(1);
    expect(existsSync(cache)).toBe(false);
    mkdirSync(dirname(cache));
    writeFileSync(cache, "a file in the folder's place");
    expect(run()).toEqual(uncached);
  });
});
