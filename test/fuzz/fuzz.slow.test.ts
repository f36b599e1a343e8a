import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { run } from "../support/program.ts";

test("any input gives each parser a value or a clear refusal, within a cap on heap and time", async () => {
  const args = ["--max-old-space-size=128", "--import", "tsx", "fuzz.ts", "1", "10", "100000"];
  const { output } = await run(process.execPath, args, { cwd: fileURLToPath(new URL(".", import.meta.url)) });
  expect(output).toBe("550 inputs\n");
});
