import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import * as routecase from "routecase";
import { onTestFinished, vi } from "vitest";
import { gen } from "../../../src/tools/cli/gen.js";

/** Runs `route-lint gen` in this process. */
export const run = async (...args) => {
  const printed = { stdout: "", stderr: "" };
  const spies = ["stdout", "stderr"].map((name) =>
    vi.spyOn(process[name], "write").mockImplementation((text) => {
      printed[name] += text;
      return true;
    }),
  );
  try {
    return { code: await gen(args), ...printed };
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
};

/** A folder with a route file, until the test ends. */
export const folderWith = (content) => {
  const folder = mkdtempSync(join(tmpdir(), "routefile-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const input = join(folder, "app.routes");
  writeFileSync(input, content);
  return { folder, input, output: join(folder, "routes.ts") };
};

export const generated = (content) => run(folderWith(content).input);

/** Evaluates a generated module, with only the names that it imports. */
export const tableOf = (module) => {
  const body = module
    .replace(/^import (.*) from "routecase";$/m, "const $1 = routecase;")
    .replace(/^export const routes =/m, "return");
  return new Function("routecase", body)(routecase);
};
