// For a longer run: FRAMEWORK_APPS=3340 FRAMEWORK_SEED=0, with --testTimeout 0.
import { lint } from "routecase/lint";
import { expect, test } from "vitest";
import { compare } from "./compare.ts";

const { FRAMEWORK_APPS, FRAMEWORK_SEED = 0 } = process.env;

test.each(["express4", "express5", "hono"])(
  "no route that runs on %s is reported, and most others are",
  async (framework) => {
    const totals = await compare(lint, framework, Number(FRAMEWORK_SEED), Number(FRAMEWORK_APPS ?? 20));
    if (FRAMEWORK_APPS) console.log(framework, { ...totals, missed: totals.missed.length });
    expect(totals.falselyReported).toEqual([]);
    expect(totals.reported).toBeGreaterThan(totals.dead / 2);
  },
);
