import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { compiledText } from "../../support/ways.ts";

const folder = mkdtempSync(join(tmpdir(), "routecase-imports-"));
afterAll(() => rmSync(folder, { recursive: true }));

const FILES = {
  "shared.ts": `import { GET, path } from "routecase";
    export const cars = path("cars");
    export const pair = [GET, cars];
    export const fixedPair = [GET, cars] as const;
    export let prefix = "a";
    export const rename = () => { prefix = "b"; };
    export var early = "a";
    export const under = (name: string) => path("v1", name);
    export const moving = () => path(prefix);
    export const loose = { under };
    export const fixed = { under } as const;
    export default function home() { return path(); }`,
  "index.ts":
    'import { prefix } from "./shared.js"; export { prefix as again }; export * from "./shared.js";',
  "old.cjs": 'exports.name = "a";',
};
for (const [name, text] of Object.entries(FILES)) writeFileSync(join(folder, name), text);

/** What each request compares, or `undefined` where the chain is left as it is. */
const watchedBy = (pattern) => {
  const text = `import { GET, match, path } from "routecase";
    import home, * as shared from "./shared.js";
    import { again, cars, early, fixed, fixedPair, loose, moving, pair, prefix, under } from "./index.js";
    import { name } from "./old.cjs";
    import { installed } from "elsewhere";
    export default (req) => match(req).with([GET, path()], () => 200).with(${pattern}, () => 200).run();`;
  return /case -1: return \[(.*?)\];/.exec(compiledText(text, {}, join(folder, "routes.ts")) ?? "")?.[1];
};

test.each([
  "[GET, cars]",
  "[GET, shared.cars]",
  "fixedPair",
  '[GET, under("a")]',
  '[GET, shared.under("a")]',
  "[GET, home()]",
])("%s is proved to stay the same", (pattern) => {
  expect(watchedBy(pattern)).toBe("");
});

test.each(["prefix", "shared.prefix", "again", "early", "name", "installed"])(
  "%s may change, and is compared",
  (read) => {
    expect(watchedBy(`[GET, path(${read})]`)).toBe(read);
  },
);

test("a pair that any importer can change is compared by its members", () => {
  expect(watchedBy("pair")).toBe("(pair)?.[0], (pair)?.[1]");
});

test("a helper is followed only where it cannot be replaced and reads nothing that changes", () => {
  const helpers = ['fixed.under("a")', 'loose.under("a")', "moving()"];
  expect(helpers.map((call) => watchedBy(`[GET, ${call}]`))).toEqual(["fixed.under", undefined, undefined]);
});
