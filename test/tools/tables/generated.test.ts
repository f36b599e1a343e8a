import { expect, test } from "vitest";
import { compare, noTotals } from "./programs/compare.ts";

const FIRST = Number(process.env.LINT_SEED ?? 0);
const COUNT = Number(process.env.LINT_PROGRAMS ?? 40);

test("in whole programs that are really run, no live case is called dead and no dead one passes in silence", {
  timeout: 0,
}, async () => {
  const totals = noTotals();
  const faults = [];
  for (let seed = FIRST; seed < FIRST + COUNT; seed++) faults.push(...(await compare(seed, totals)));
  if (process.env.LINT_PROGRAMS) console.log(totals);
  expect(faults).toEqual([]);
  expect(totals.proved).toBeGreaterThan(COUNT / 2);
});
