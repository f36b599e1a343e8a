import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { command, moduleOf, projectWith } from "../../support/lint.ts";

test("--watch checks again after a change, a file that does not parse and a new folder", async () => {
  const cwd = projectWith({ "app.ts": moduleOf(["[GET, path()]"]) });
  const child = spawn(process.execPath, [command, "--watch"], { cwd, env: { NO_COLOR: "1" } });
  const closed = once(child, "close");
  onTestFinished(async () => {
    child.kill();
    await closed;
  });
  let printed = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (printed += chunk));
  const shows = async (text) => {
    const expected = [text, "Watching for changes"];
    await vi.waitFor(() => expect(expected.filter((each) => !printed.includes(each))).toEqual([]), 20_000);
    printed = "";
  };

  await shows("No problems: 1 case");
  writeFileSync(join(cwd, "app.ts"), moduleOf(["[GET, path()]", "[HEAD, path()]"]));
  await shows("app.ts:3:4 error unreachable-case");
  writeFileSync(join(cwd, "app.ts"), "const (");
  await shows("could not be linted");
  mkdirSync(join(cwd, "more"));
  writeFileSync(join(cwd, "more/new.ts"), moduleOf(["P._", "[GET, path()]"]));
  await shows("more/new.ts:3:4 error");
});
