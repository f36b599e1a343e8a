import { readFileSync } from "node:fs";
import { lint } from "routecase/lint";
import { expect, test } from "vitest";
import { blocksOf } from "../../support/markdown.ts";

const samples = blocksOf(readFileSync(new URL("../../../docs/lint.md", import.meta.url), "utf8")).filter(
  ({ language, code }) => language === "ts" && code.includes("match(req)"),
);

test("each sample in the manual gets the reports that its comments name, and every rule has one", () => {
  const shown = samples.flatMap(({ code }) => {
    const named = code.split("\n").flatMap((text, at) => {
      const rule = / \/\/ ([a-z-]+)$/.exec(text)?.[1];
      return rule ? { rule, line: at + 1 } : [];
    });
    expect(lint([], { sources: { "sample.ts": code }, overlaps: true }).diagnostics).toMatchObject(named);
    return named.map(({ rule }) => rule);
  });
  expect(new Set(shown).size).toBe(7);
});
