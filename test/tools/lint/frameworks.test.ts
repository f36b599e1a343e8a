// The command, lint() and the ESLint plugin on Express and Hono routes.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ESLint } from "eslint";
import plugin from "routecase/eslint";
import { lint } from "routecase/lint";
import { expect, test } from "vitest";
import { EXPRESS_5, expectMarked, expressApp, honoApp } from "../../support/frameworks.ts";
import { brief, moduleOf, projectWith } from "../../support/lint.ts";
import { runIn } from "../cli/in-process.ts";

const FILES = {
  ...EXPRESS_5,
  ...expressApp(
    'app.use(express.json()); app.get("/users/:id", h);\napp.use("/users", require("./users.js"));',
  ),
  "users.js":
    'const users = require("express").Router();\nusers.get("/me", (req, res) => res.end());\nmodule.exports = users;',
};
const OWN = { "own.ts": moduleOf(['[GET, path("a")]']) };
const DEAD = ["unreachable-case users.js:2 < app.js:2"];

test("the command needs no configuration, and --fix changes nothing", async () => {
  const cwd = projectWith(FILES);
  const { status, stdout } = await runIn(cwd, ["--fix", "--format", "sarif"]);
  expect(status).toBe(1);
  expect(JSON.parse(stdout).runs[0].results).toMatchObject([
    {
      ruleId: "unreachable-case",
      locations: [{ physicalLocation: { region: { startLine: 2, startColumn: 7 } } }],
    },
  ]);
  for (const [name, text] of Object.entries(FILES)) expect(readFileSync(join(cwd, name), "utf8")).toBe(text);
});

test("routes lists them with their full paths, and explain traces a request", async () => {
  const cwd = projectWith(FILES);
  expect(JSON.parse((await runIn(cwd, ["routes", "--format", "json"])).stdout).routes).toMatchObject([
    { method: "GET", path: "/users/:id", file: "app.js", line: 2 },
    { method: "GET", path: "/users/me", file: "users.js", line: 2 },
  ]);
  expect((await runIn(cwd, ["explain", "GET", "/USERS/me/"])).stdout).toContain(
    "GET /USERS/me/ goes to app.js:2",
  );
});

test("explain decodes a path for Hono, and says where a handler decides", async () => {
  const cwd = projectWith(honoApp('app.get("/:id", (c, next) => next());\napp.get("/é", h);'));
  const { applications } = JSON.parse(
    (await runIn(cwd, ["explain", "GET", "/%C3%A9", "--format", "json"])).stdout,
  );
  expect(applications[0].steps).toMatchObject([
    { outcome: "depends", reason: "it takes the request if its handlers do not pass it on" },
    { outcome: "wins", line: 3 },
  ]);
});

test("beside routecase routes they are read only on request, even in a run on other files", async () => {
  const cwd = projectWith({ ...FILES, ...OWN });
  expect(lint(["."], { cwd })).toMatchObject({ diagnostics: [], summary: { cases: 1 } });
  expect(lint(["app.js"], { cwd }).diagnostics).toEqual([]);
  expect(lint(["."], { cwd, frameworks: ["hono"] }).diagnostics).toEqual([]);
  const report = JSON.parse((await runIn(cwd, ["--frameworks", "express,hono", "--format", "json"])).stdout);
  expect(brief(report)).toEqual(DEAD);
  expect(report.summary.cases).toBe(3);
});

test("an unknown framework is refused", async () => {
  const cwd = projectWith(FILES);
  expect(await runIn(cwd, ["--frameworks", "koa"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('not "koa"'),
  });
  expect(() => lint(["."], { cwd, frameworks: "express" })).toThrow(/takes a list/);
});

test("a comment silences a report", () => {
  expectMarked(
    expressApp('app.get("/:id", h);\n// route-lint-disable-next-line unreachable-case\napp.get("/a", h);'),
  );
});

test("ignored build output is read only where there is no other code", () => {
  const built = { ".gitignore": "dist", "dist/app.js": FILES["app.js"], "dist/users.js": FILES["users.js"] };
  const filesOf = (files) => lint(["."], { cwd: projectWith(files) }).diagnostics.map(({ file }) => file);
  expect(filesOf({ ...EXPRESS_5, ...built })).toEqual(["dist/users.js"]);
  expect(filesOf({ ...FILES, ...built })).toEqual(["users.js"]);
});

test("ESLint reports them without a fix, and beside routecase routes only by a setting", async () => {
  const messagesOn = async (files, routecase) => {
    const overrideConfig = [plugin.configs.recommended, { settings: { routecase } }];
    const eslint = new ESLint({ cwd: projectWith(files), overrideConfigFile: true, overrideConfig });
    const [{ messages }] = await eslint.lintFiles("users.js");
    return messages.map(({ ruleId, line, fix }) => ({ ruleId, line, fix }));
  };
  const dead = [{ ruleId: "routecase/unreachable-case", line: 2, fix: undefined }];
  expect(await messagesOn(FILES, { paths: ["."] })).toEqual(dead);
  expect(await messagesOn({ ...FILES, ...OWN }, { paths: ["."] })).toEqual([]);
  expect(await messagesOn({ ...FILES, ...OWN }, { paths: ["."], frameworks: ["express"] })).toEqual(dead);
});
