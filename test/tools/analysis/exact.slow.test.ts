import { test } from "vitest";
import { compareOn, compareRunning } from "./support/compare.js";

const TABLES = Number(process.env.LINT_TABLES ?? 2000);

test(
  "verdicts on thousands of random tables are those of brute force",
  { timeout: 120_000 + TABLES * 100 },
  () => compareOn(TABLES, Number(process.env.LINT_SEED ?? 4)),
);

test("lintRoutes finds the same dead cases in running tables as the command does in their source", () =>
  compareRunning(TABLES / 10, 6));
