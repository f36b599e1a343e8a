import { expect, test } from "vitest";
import { brief, IMPORTS, matchOf, moduleOf, reportOn } from "../../support/lint.ts";

const teams = moduleOf(['[GET, path("teams")]', '[GET, path("repos")]']);
const before = 'import { routes as inner } from "./inner.js";';
const mountAt = (prefix, routes = "inner") => `.with([ANY, path("${prefix}", rest())], mount(${routes}))`;
const verdicts = (cases, more = "") =>
  brief(reportOn({ "app.ts": moduleOf(cases, { before: before + more }), "inner.ts": teams }));
const hidden = ["unreachable-case inner.ts:2 < 2"];

test("an inner case that an outer one hides is reported with its full path", () => {
  const cases = [
    '[GET, path("orgs", param.string("org"), "teams")]',
    '.with([ANY, path("orgs", param.int("orgId"), rest())], mount(inner))',
  ];
  const report = reportOn({ "app.ts": moduleOf(cases, { before }), "inner.ts": teams });
  expect(brief(report)).toEqual(hidden);
  expect(report.diagnostics[0].message).toMatch(
    /^GET \/orgs\/\{orgId:int\}\/teams is unreachable.* at app\.ts:2/,
  );
  expect(report.diagnostics[0].example.path).toMatch(/^\/orgs\/\d+\/teams$/);
});

test("a handler that calls other routes is followed with the whole path", () => {
  const calling = ".with([ANY, path(rest())], (_values, req) => (open ? inner(req) : 503))";
  expect(verdicts(['[GET, path("teams")]', calling])).toEqual(hidden);
});

test("a mount's answer is final, so it hides the later cases under its prefix", () => {
  expect(verdicts([mountAt("a"), '[GET, path("a", "other")]'])).toEqual(["unreachable-case 3 < 2"]);
});

test("an inner case is dead where its mount lets in no such method", () => {
  expect(verdicts(['.with([POST, path("a", rest())], mount(inner))'])).toEqual([
    "unreachable-case inner.ts:2 < 2",
    "unreachable-case inner.ts:3 < 2",
  ]);
});

test("a router that is mounted twice has a dead case only if it is dead in both places", () => {
  const mounts = [mountAt("a"), mountAt("b")];
  expect(verdicts(['[GET, path("a", "teams")]', ...mounts])).toEqual([]);
  expect(verdicts(['[GET, path(param.string("x"), "teams")]', ...mounts])).toEqual(hidden);
});

test.each([
  "toFetch(inner);",
  "toFetch((req) => inner(req));",
  "const passing = (req) => inner(req); toFetch(passing);",
])("a router that is also served by itself keeps its cases: %s", (use) => {
  expect(verdicts(['[GET, path("a", "teams")]', mountAt("a")], use)).toEqual([]);
});

test.each([
  ["built-in middleware", "pipe(inner, logger(), cors({ origins: [] }))"],
  ["middleware that is called directly", "timeout(500)(inner)"],
  ["a function that chooses between routers", "(req) => (beta(req) ? inner(req) : other(req))"],
  ["middleware()", "pipe(inner, middleware((req, next) => next()))"],
  ["a function that passes the request on", "(req, outer) => inner(req, outer)"],
  ["a function that may refuse first", "(req, outer) => (outer.admin ? inner(req, outer) : reject(403))"],
  [
    "middleware written as plain functions",
    "pipe(inner, (routes) => async (req) => { if (down()) return 503; log(req); return await routes(req); })",
  ],
])("a mount is followed through %s", (_name, routes) => {
  expect(verdicts(['[GET, path("a", "teams")]', mountAt("a", routes)])).toEqual(hidden);
});

test.each([
  ["changes the request", "(req) => inner(rewritten(req))"],
  ["comes from a package", "wrap(inner)"],
])("behind a function that %s, routes are judged by themselves, with a note", (_name, routes) => {
  expect([...new Set(verdicts(['[GET, path("a", "teams")]', mountAt("a", routes)]))]).toEqual([
    "unanalyzed-case 3",
  ]);
});

const merged = (first) =>
  brief(
    reportOn({
      "app.ts": `${IMPORTS} ${before} const first = ${first};\nexport default merge(first, inner);`,
      "inner.ts": teams,
    }),
  );

test("merge hides what an earlier member answers, and goes on past unmatched", () => {
  expect(merged(matchOf(['[GET, path("teams")]']))).toEqual(hidden);
  expect(merged(matchOf(['[GET, path("other")]']))).toEqual([]);
});

test("a member that answers its own 404 hides all the later ones", () => {
  expect(merged(matchOf(['[GET, path("other")]'], ".otherwise(() => 404)"))).toEqual([
    "unreachable-case inner.ts:2 < 3",
    "unreachable-case inner.ts:3 < 3",
  ]);
});

test("routes that mount themselves, or each other across files, end", () => {
  const cases = (routes) => ['[GET, path("leaf")]', mountAt("down", routes)];
  const report = reportOn({
    "self.ts": moduleOf(cases("routes")),
    "a.ts": moduleOf(cases("b"), { before: 'import { routes as b } from "./b.js";' }),
    "b.ts": moduleOf(cases("a"), { before: 'import { routes as a } from "./a.js";' }),
  });
  expect(report).toMatchObject({ diagnostics: [], summary: { expressions: 3, cases: 6 } });
});
