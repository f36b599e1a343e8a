import { lint } from "routecase/lint";
import { describe, expect, test } from "vitest";
import { brief, moduleOf, projectWith, reportOn, verdictsOn } from "../../support/lint.ts";

const only = (cases, options) => {
  const { diagnostics } = reportOn({ "app.ts": moduleOf(cases, options) }, options);
  expect(diagnostics).toHaveLength(1);
  return diagnostics[0];
};

describe("invalid-pattern", () => {
  test.each([
    ['[GET, path("a/b")]', 'path("a", "b")'],
    ['[GET, path(":id")]', 'param.string("id")'],
    ['[GET, path("{id}")]', 'param.string("id")'],
    ['[GET, path("*")]', "rest()"],
    ['[GET, path("cars?page=1")]', "query"],
    ['[GET, path("..")]', "dots resolved"],
    ['[GET, path(rest(), "a")]', "rest"],
    ['[GET, path(param.int("a"), param.int("a"))]', '"a"'],
    ['[GET, path(param.regex("x", /a(?<=b)/))]', "No request can match"],
    ['[GET, template("/cars/{id")]', "column"],
    ['[GET, "/cars"]', "plain string"],
    ['["get", path()]', "Write GET"],
    ["[path(), GET]", "place of the method"],
    ['[GET, path()], header.is("x-v", "1").and(header.is("x-v", "2"))', "contradict"],
    ['[GET, path()], query.int("n").and(not(query.string("n")))', "contradict"],
    ['.with([ANY, path("admin")], mount(admin))', "rest()"],
  ])("%s is an error that says what to do", (written, advice) => {
    expect(only([written], { end: ".with(P._, unmatched).exhaustive()" })).toMatchObject({
      rule: "invalid-pattern",
      severity: "error",
      line: 2,
      message: expect.stringContaining(advice),
    });
  });
});

describe("non-exhaustive", () => {
  test.each([".exhaustive()", ".run()"])("%s that can miss comes with a request that does", (end) => {
    const found = only(["[GET, path(rest())]"], { end });
    expect(found).toMatchObject({ rule: "non-exhaustive", severity: "error", line: 3 });
    expect(["GET", "HEAD"]).not.toContain(found.example.method);
  });

  test("a guard on the last case leaves a miss", () => {
    expect(verdictsOn(['[ANY, path(rest())], query.int("page")'], { end: ".run()" })).toEqual([
      "non-exhaustive 3",
    ]);
  });

  test("cases may cover every request together", () => {
    const cases = ["[GET, path(rest())]", "[P.not(GET), path(rest())]"];
    expect(verdictsOn(cases, { end: ".run()" })).toEqual([]);
  });
});

describe("guard-falls-through", () => {
  const before = "const signedIn = bearer(verify);";
  const guarded = '[GET, path("admin")], signedIn';

  test("warns where a later handler serves what an auth guard refused", () => {
    expect(only([guarded, '[GET, path(param.string("page"))]'], { before })).toMatchObject({
      rule: "guard-falls-through",
      severity: "warning",
      line: 2,
      related: [{ line: 3 }],
      example: { method: "GET", path: "/admin" },
    });
  });

  test.each([
    ["the guard is required", [`${guarded}.required()`, '[GET, path(param.string("page"))]']],
    ["the later case refuses too", [guarded, '.with([GET, path("admin")], () => reject(401))']],
    ["the later case is unmatched", [guarded, ".with([GET, path(rest())], unmatched)"]],
    ["the guard is no auth guard", ['[GET, path("admin")], query.string("n")', "[GET, path(rest())]"]],
  ])("is silent where %s", (_name, cases) => {
    expect(verdictsOn(cases, { before })).toEqual([]);
  });
});

describe("overlap", () => {
  const crossing = ['[GET, path("a", param.string("x"))]', '[GET, path(param.string("x"), "b")]'];

  test("is reported only when asked for, with a request that both match", () => {
    expect(verdictsOn(crossing)).toEqual([]);
    expect(only(crossing, { overlaps: true })).toMatchObject({
      rule: "overlap",
      related: [{ line: 2 }],
      example: { path: "/a/b" },
    });
  });

  test("a narrow case before a wide one is none", () => {
    expect(verdictsOn(['[GET, path("a", "b")]', crossing[0]], { overlaps: true })).toEqual([]);
  });
});

describe("unanalyzed-case", () => {
  test.each([
    ["[GET, path(process.env.PREFIX)]", "process.env.PREFIX"],
    [String.raw`[GET, path(param.regex("x", /(a+)\1/))]`, "back-reference"],
    ['[GET, path(param.regex("x", /[ab]*a[ab]{40}/))]', "too costly"],
    ['[GET, path(param.regex("x", /((a{999}){999}){999}/))]', "too"],
  ])("%s is a note that covers nothing", (written, reason) => {
    const report = reportOn({ "app.ts": moduleOf([written, '[GET, path("ab")]']) });
    expect(brief(report)).toEqual(["unanalyzed-case 2"]);
    expect(report.diagnostics[0]).toMatchObject({
      severity: "note",
      message: expect.stringContaining(reason),
    });
    expect(report.summary.unanalyzed).toBe(1);
  });

  test("such a case can still be covered", () => {
    expect(verdictsOn(["[GET, path(rest())]", "[GET, path(prefix)]"])).toContain("unreachable-case 3 < 2");
  });

  test("it points to lintRoutes where the running routes would tell more", () => {
    expect(only(["[GET, path(prefix)]"]).message).toContain("lintRoutes()");
    expect(only([String.raw`[GET, path(param.regex("x", /(a+)\1/))]`]).message).not.toContain("lintRoutes()");
  });

  test("strict makes it an error", () => {
    expect(only(["[GET, path(prefix)]"], { strict: true }).severity).toBe("error");
  });
});

describe("route-lint-disable-next-line", () => {
  const verdicts = (comment, parts = '"a"') =>
    brief(
      reportOn({
        "app.ts": moduleOf(['[GET, path("a")]', ".HERE", `[GET, path(${parts})]`]).replace(".HERE", comment),
      }),
    );

  test.each([
    "// route-lint-disable-next-line unreachable-case",
    "// route-lint-disable-next-line unreachable-case -- kept for the next release",
    "/* route-lint-disable-next-line */",
  ])("%s silences the next line", (comment) => {
    expect(verdicts(comment)).toEqual([]);
  });

  test("one that silences nothing is reported", () => {
    expect(verdicts("// route-lint-disable-next-line unreachable-case", '"b"')).toEqual(["unused-disable 3"]);
    for (const rule of ["invalid-pattern", "unreachble-case"]) {
      expect(verdicts(`// route-lint-disable-next-line ${rule}`)).toEqual([
        "unused-disable 3",
        "unreachable-case 4 < 2",
      ]);
    }
  });
});

describe("lint()", () => {
  test("reads given text in place of what is on disk", () => {
    const cwd = projectWith({ "app.ts": moduleOf(["P._"]) });
    const sources = { "app.ts": moduleOf(["P._", "[GET, path()]"]) };
    expect(brief(lint(["."], { cwd }))).toEqual([]);
    expect(brief(lint(["."], { cwd, sources }))).toEqual(["unreachable-case 3 < 2"]);
  });

  test("gives a missing path as a failure, and throws on a path that is not in a list", () => {
    expect(lint(["nowhere"], { cwd: projectWith({}) }).failures).toMatchObject([{ file: "nowhere" }]);
    expect(() => lint("src")).toThrow("takes a list of paths");
  });
});
