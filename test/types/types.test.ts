// The types are checked as users get them: from the declarations in dist.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { beforeAll, expect, test } from "vitest";
import { run } from "../support/program.ts";

const here = fileURLToPath(new URL(".", import.meta.url));

const mistakes = readFileSync(`${here}mistakes.ts`, "utf8")
  .split("\n")
  .flatMap((line, at, lines) =>
    line.startsWith("// says: ")
      ? [{ code: lines[at + 1], message: line.slice("// says: ".length), place: `mistakes.ts(${at + 2},` }]
      : [],
  );

let errors = [];
beforeAll(async () => {
  const args = ["../../node_modules/typescript/bin/tsc", "--pretty", "false"];
  errors = (await run(process.execPath, args, { cwd: here })).output.split(/\n(?! )/).filter(Boolean);
});

test("values have the types, and misuses the errors, that the *.types.ts files state", () => {
  expect(errors.filter((error) => !mistakes.some(({ place }) => error.startsWith(place)))).toEqual([]);
});

for (const { code, message, place } of mistakes) {
  test(`${code} fails with one error that says why`, () => {
    expect(errors.filter((error) => error.startsWith(place))).toEqual([expect.stringContaining(message)]);
  });
}
