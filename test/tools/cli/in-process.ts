import { vi } from "vitest";
import { run } from "../../../src/tools/cli/run.ts";

/** Runs the command in this process, which takes a small part of the time that starting one does. */
export const runIn = async (cwd, args = [], env = { NO_COLOR: "1" }) => {
  const printed = { stdout: "", stderr: "" };
  const spies = ["stdout", "stderr"].map((name) =>
    vi.spyOn(process[name], "write").mockImplementation((text) => {
      printed[name] += text;
      return true;
    }),
  );
  for (const name of ["NO_COLOR", "FORCE_COLOR"]) vi.stubEnv(name, env[name]);
  const home = process.cwd();
  process.chdir(cwd);
  try {
    const status = await run(args);
    return { status, ...printed };
  } finally {
    process.chdir(home);
    vi.unstubAllEnvs();
    for (const spy of spies) spy.mockRestore();
  }
};
