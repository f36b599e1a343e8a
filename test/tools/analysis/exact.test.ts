import { test } from "vitest";
import { compareOn, compareRunning } from "./support/compare.js";

test("verdicts on random tables are those of brute force through the matcher, with real examples and minimal covers", () =>
  compareOn(60, 3));

test("lintRoutes finds the same dead cases in running tables as the command does in their source", () =>
  compareRunning(40, 5));
