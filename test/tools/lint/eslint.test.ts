import { ESLint } from "eslint";
import routecase from "routecase/eslint";
import { expect, test } from "vitest";
import { moduleOf, projectWith } from "../../support/lint.ts";

const hidden = ["[GET, path(rest())]", '[GET, path("cars")]'];

const eslintIn = (files, { fix = false, ...config } = {}) =>
  new ESLint({
    cwd: projectWith(files),
    overrideConfigFile: true,
    overrideConfig: [routecase.configs.recommended, config],
    fix,
  });

test("ESLint marks the with of a dead case, in the editor's text rather than the file's", async () => {
  const eslint = eslintIn({ "app.js": moduleOf(["[GET, path()]"]) });
  const [{ messages }] = await eslint.lintText(moduleOf(hidden), { filePath: "app.js" });
  expect(messages).toMatchObject([
    {
      ruleId: "routecase/unreachable-case",
      severity: 2,
      message: expect.stringContaining("GET /cars is unreachable"),
      line: 3,
      column: 4,
      endColumn: 8,
    },
  ]);
  expect((await eslint.lintFiles("app.js"))[0].messages).toEqual([]);
});

test("eslint --fix moves the case", async () => {
  const [result] = await eslintIn({ "app.js": moduleOf(hidden) }, { fix: true }).lintFiles("app.js");
  expect(result).toMatchObject({ messages: [], output: moduleOf(hidden.toReversed()) });
});

test("overlap and unanalyzed-case are off until they are turned on", async () => {
  const cases = ['[GET, path("a", rest())]', '[ANY, path("a")]', "[PUT, path(noun)]", '[POST, path("a/b")]'];
  const rulesOf = async (rules) =>
    (await eslintIn({ "app.js": moduleOf(cases) }, { rules }).lintFiles("."))[0].messages.map(
      ({ ruleId }) => ruleId,
    );
  expect(await rulesOf({})).toEqual(["routecase/invalid-pattern"]);
  expect(await rulesOf({ "routecase/overlap": "warn", "routecase/unanalyzed-case": "warn" })).toEqual([
    "routecase/overlap",
    "routecase/unanalyzed-case",
    "routecase/invalid-pattern",
  ]);
});

test("with settings.routecase.paths, a router is judged where other files mount it", async () => {
  const files = {
    "inner.js": moduleOf(['[GET, path("teams")]']),
    "app.js": moduleOf(['[GET, path("a", "teams")]', '.with([ANY, path("a", rest())], mount(inner))'], {
      before: 'import { routes as inner } from "./inner.js";',
    }),
  };
  const messagesWith = async (paths) =>
    (await eslintIn(files, { settings: { routecase: { paths } } }).lintFiles("inner.js"))[0].messages;
  expect(await messagesWith([])).toEqual([]);
  expect(await messagesWith(["."])).toMatchObject([
    { line: 2, message: expect.stringContaining("app.js:2") },
  ]);
  await expect(messagesWith(["nowhere"])).rejects.toThrow("nowhere");
});
