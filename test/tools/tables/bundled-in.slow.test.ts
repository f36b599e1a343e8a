import { test } from "vitest";
import { BUNDLES, expectFound } from "./bundles.ts";

test.each(BUNDLES)("%s is known when it is bundled in by %s", (framework, bundler) =>
  expectFound(framework, bundler, []),
);
