import { test } from "vitest";
import { compareOn } from "./support/compare.js";

test("verdicts on random tables are those of brute force through the matcher, with real examples and minimal covers", () =>
  compareOn(60, 3));
