import { lint } from "routecase/lint";
import { describe, expect, test } from "vitest";
import { brief, IMPORTS, matchOf, moduleOf } from "../../support/lint.ts";

const before = `import { auth, role as packaged, check, S } from "some-package";
  const verify = (token) => token === "good"; const signedIn = bearer(verify);
  const session = signedCookie("user", "secret"); const key = apiKey({ header: "X-Key" }, verify);
  const own = filter((req) => (req.header("x-team") ? { team: 1 } : reject(404)));
  const FORBIDDEN = reject(403); const deny = () => reject(401);
  const role = (name) => signedIn.refine(({ user }) => user.role === name, FORBIDDEN);
  const article = givenAsync(async ({ slug }) => { const found = await check(slug); return found ? { found } : reject(404); });
  const team = (name) => filter((req) => (req.header("x-team") === name ? {} : reject(403)));
  let calls = 0;`.replaceAll("\n", " ");

const slug = '[GET, path("a", param.string("slug"))]';
const feed = '[GET, path("a", "feed")]';

const reportOn = (cases, end?) => lint([], { sources: { "app.ts": moduleOf(cases, { before, end }) } });
const verdictsOn = (cases, end?) => brief(reportOn(cases, end));
const only = (rule, cases) => verdictsOn(cases).filter((line) => line.startsWith(rule));

describe("shadowed-case", () => {
  test("a specific case below a wider one with a filter of the user's is a warning that says what to write", () => {
    expect(reportOn([`${slug}, own`, feed]).diagnostics).toMatchObject([
      {
        rule: "shadowed-case",
        severity: "warning",
        line: 3,
        related: [{ line: 2 }],
        example: { method: "GET", path: "/a/feed" },
        message:
          "GET /a/feed is reached only when the guard of GET /a/{slug} at line 2 fails: GET /a/feed goes there first. Move it above that case",
      },
    ]);
  });

  test.each([
    "signedIn",
    "signedIn.optional().and(article)",
    "article",
    "auth",
    "session",
    "body.json()",
    "query.schema(S)",
    'query.int("limit").default(9)',
    'query.flag("draft")',
    'query.string("q")',
    "(req) => check(req)",
  ])("%s is not there to choose", (guard) => {
    expect(only("shadowed", [`${slug}, ${guard}`, feed])).toEqual(["shadowed-case 3 < 2"]);
  });

  test.each([
    'host("a.test")',
    'header.is("x-v", "2")',
    'accepts("text/html")',
    'contentType("text/csv")',
    'negotiate(["text/html", "text/csv"])',
    'query.oneOf("format", ["csv"])',
    "not(own)",
    'host("a.test").and(own)',
    '(_req, { slug }) => slug !== "feed"',
    'query.string("v").refine(({ v }) => v === "2")',
  ])("%s chooses between cases", (guard) => {
    expect(verdictsOn([`${slug}, ${guard}`, feed])).toEqual([]);
  });

  test.each([
    ["the same path comes without the guard", [`${feed}, query.string("q")`, feed]],
    ["the same path comes without a filter of the user's", [`${slug}, own`, slug]],
    ["the later case is the wider", [`${feed}, own`, slug]],
    ["the cases only cross", [`${slug}, own`, '[GET, path(param.string("kind"), "feed")]']],
    ["the earlier case turns requests away", [`.with(${slug}, own, () => reject(503))`, feed]],
    ["the guard is all that the earlier case has", ["P._, own", feed]],
  ])("is silent where %s", (_name, cases) => {
    expect(verdictsOn(cases)).toEqual([]);
  });

  test("a selector that both cases share chooses nothing between them", () => {
    const cases = [`${slug}, host("a.test").and(own)`, `${feed}, host("a.test")`];
    expect(reportOn(cases).diagnostics).toMatchObject([
      {
        rule: "shadowed-case",
        example: { path: "/a/feed", headers: { host: expect.stringMatching(/^a\.test$/i) } },
      },
    ]);
  });

  test("a guarded mount shadows what follows it, and so does a case of an earlier table", () => {
    const inner = `const inner = ${matchOf(['[GET, path("x")]']).replaceAll("\n", "")};`;
    const mounted = moduleOf(['.with([ANY, path("a", rest())], own, mount(inner))', feed], {
      before: before + inner,
    });
    const merged = `${IMPORTS} ${before} export default merge(${matchOf([`${slug}, own`])}, ${matchOf([feed])});`;
    expect(brief(lint([], { sources: { "app.ts": mounted } }))).toEqual(["shadowed-case 3 < 2"]);
    expect(brief(lint([], { sources: { "app.ts": merged } }))).toEqual(["shadowed-case 4 < 2"]);
  });
});

describe("guard-falls-through", () => {
  test("a malformed value that falls into a wider case comes with the request and the cure", () => {
    expect(reportOn([`${feed}, query.int("limit").default(9)`, slug]).diagnostics).toMatchObject([
      {
        rule: "guard-falls-through",
        line: 2,
        related: [{ line: 3 }],
        example: { path: "/a/feed?limit=x" },
        message: expect.stringContaining("To answer 400 instead, add .required()"),
      },
    ]);
  });

  test.each([
    'query.flag("draft")',
    'query.int("id").list({ separator: "," })',
    'header.dateTime("since").optional()',
    "query.schema(S)",
    "body.json(S)",
    'signedIn.required().and(query.int("n").default(1))',
    "session",
    "key",
    "signedIn.optional()",
    "auth",
    "auth.and(own)",
    'packaged("admin")',
    "filter(check)",
    'filter((req) => (req.header("x") ? {} : reject(401)))',
    'filter((req) => (req.header("x") ? {} : FORBIDDEN))',
    'filter((req) => (req.header("x") ? {} : deny()))',
    "filterAsync((req) => check(req))",
    "own.chain(({ team }) => (team === 1 ? {} : reject(403)))",
    "own.refine(({ team }) => team === 1, FORBIDDEN)",
    "given(({ user }) => (user ? {} : reject(403)))",
    "own.flatMap(() => signedIn)",
    "signedIn.mapLeft(() => reject(404))",
  ])("%s can let a refused request into a wider case", (guard) => {
    expect(only("guard-falls", [`${feed}, ${guard}`, slug])).toEqual(["guard-falls-through 2 < 3"]);
    expect(verdictsOn([`${feed}, ${guard}.required()`, slug])).toEqual([]);
  });

  test("a guard that is a class field or a parameter counts as auth", () => {
    const table = (guard) => matchOf([`${feed}, ${guard}`, slug]);
    for (const code of [
      `export class Api { constructor(auth) { this.auth = auth; } routes = ${table("this.auth")} }`,
      `export const make = ({ auth }) => ${table("auth")};`,
    ]) {
      expect(brief(lint([], { sources: { "app.ts": `${IMPORTS} ${code}` } }))).toEqual([
        "guard-falls-through 2 < 3",
      ]);
    }
  });

  test("the wider case may have a lookup of its own, or the weaker half of the same check", () => {
    for (const cases of [
      [`${feed}, query.int("limit").default(9)`, `${slug}, signedIn.optional().and(article)`],
      [`${feed}, signedIn`, `${slug}, signedIn.optional().and(article)`],
      [`${feed}, role("admin")`, `${slug}, signedIn`],
    ]) {
      expect(verdictsOn(cases)).toEqual(["guard-falls-through 2 < 3"]);
    }
  });

  test.each([
    ["the guard is a selector", [`${feed}, host("a.test")`, slug]],
    ["a value can only be absent", [`${feed}, query.string("q")`, slug]],
    ["the same path takes a malformed value", [`${feed}, query.int("n")`, feed, slug]],
    ["the filter only gives a 404", [`${feed}, own`, slug]],
    [
      "the filter answers by itself",
      [`${feed}, filter((req) => (req.header("x") ? {} : json({}, 403)))`, slug],
    ],
    ["the rejection becomes a redirect", [`${feed}, signedIn.recover(() => redirect("/login"))`, slug]],
    [
      "the later case sends to the login page",
      [`${feed}, session`, `.with(${feed}, () => redirect("/login"))`],
    ],
    [
      "the later case is an error Response",
      [`${feed}, signedIn`, `.with(${slug}, () => new Response("No", { status: 404 }))`],
    ],
    [
      "a pipe only gives a 404",
      [`${feed}, filter((req) => pipe(req, (r) => (r.header("x") ? {} : reject(404))))`, slug],
    ],
    ["the later case has a check of its own", [`${feed}, signedIn`, `${slug}, session`]],
    ["a weaker check has the same path", [`${feed}, role("admin")`, `${feed}, signedIn`]],
    ["the cookie is optional", [`${feed}, session.optional()`, slug]],
  ])("is silent where %s", (_name, cases) => {
    expect(verdictsOn(cases)).toEqual([]);
  });
});

describe("one guard on two cases", () => {
  test.each([
    ["own", "own"],
    ["auth", "auth"],
    ["auth.optional()", "auth"],
    ['team("a")', 'team("a")'],
    ['role("admin")', 'role("admin")'],
    ["session", "session"],
    ["session.optional()", "session"],
    ["key.optional()", "key"],
    ["signedIn.optional()", "signedIn"],
    ["signedIn", 'role("admin")'],
    ["filter(check)", "filter(check)"],
    ['signedIn.recover(() => redirect("/login"))', "own"],
    ["signedIn.recover(() => ({ user: undefined }))", "own"],
    Array(2).fill("signedIn.and(given(({ user }) => (user.admin ? {} : FORBIDDEN)))"),
  ])("%s hides %s", (first, second) => {
    expect(verdictsOn([`${slug}, ${first}`, `${feed}, ${second}`])).toEqual(["unreachable-case 3 < 2"]);
  });

  test("a guard that is a class field or a parameter hides itself", () => {
    const table = (guard) => matchOf([`${slug}, ${guard}`, `${feed}, ${guard}`]);
    for (const code of [
      `export class Api { constructor(private auth) {} routes = ${table("this.auth")} }`,
      `export const make = ({ auth }) => ${table("auth")};`,
      `export const make = (deps) => ${table("deps.auth")};`,
    ]) {
      expect(brief(lint([], { sources: { "app.ts": `${IMPORTS} ${code}` } }))).toEqual([
        "unreachable-case 3 < 2",
      ]);
    }
  });

  test.each([
    ['packaged("admin")', 'packaged("admin")'],
    ["article", "article"],
    ...[
      "filter(() => (Math.random() < 0.5 ? {} : reject(404)))",
      "filter(() => (calls++ % 2 ? {} : reject(404)))",
      "bearer(() => { calls += 1; return calls % 2; })",
    ].map((guard) => [guard, guard]),
  ])("%s is not proved to hide %s, and that is said", (first, second) => {
    const cases = [`${slug}, ${first}`, `${feed}, ${second}`];
    expect(verdictsOn(cases)).toEqual(["shadowed-case 3 < 2", "unanalyzed-case 3 < 2"]);
    expect(reportOn(cases).diagnostics[0].message).toContain("probably never runs");
  });

  test.each([
    ['role("admin")', 'role("editor")'],
    ['packaged("admin")', 'packaged("editor")'],
    ["signedIn", 'bearer(verify, { scheme: "Token" })'],
  ])("%s and %s are two guards", (first, second) => {
    expect(verdictsOn([`${feed}, ${first}`, `${feed}, ${second}`])).toEqual([]);
  });

  test("a guard and its not() leave the requests of which it cannot tell", () => {
    const third = (guard) => only("un", [`${feed}, ${guard}`, `${feed}, not(${guard})`, feed]);
    expect(third("signedIn")).toEqual(["unreachable-case 4 < 2 3"]);
    expect(third("bearer(check)")).toEqual([expect.stringMatching(/^unanalyzed-case 4/)]);
  });
});

describe("the filters of forms and queries", () => {
  const list = (type, separator) => `query.${type}("n").list({ separator: "${separator}" })`;
  test.each([
    ['query.flag("d")', 'query.oneOf("d", ["ON", "no"])', 'query.oneOf("d", ["on", "maybe"])'],
    [list("int", ","), 'query.int("n").list()', list("int", ";")],
    [list("number", "--"), list("int", "--"), list("int", "-")],
    ['query.string("t")', 'query.dateTime("t")', 'header.dateTime("t")'],
    ['query.string("id")', 'query.int("id[]")', 'query.int("id[a]")'],
    ["body.multipart(S)", "body.multipart(S)", "body.multipart()"],
    ["body.multipart()", "body.multipart(S)", "body.form(S)"],
    ['contentType("text/*")', 'body.json({ types: ["text/json"] })', "body.json()"],
    ['body.json({ types: ["a/b", "a/c"] })', 'body.json(S, { types: ["A/B"] })', "body.json(S)"],
    ['negotiate(["text/html", "text/csv"])', 'accepts("text/csv")', 'accepts("text/plain")'],
    ['accepts("a/b;v=1")', 'accepts("a/b; V=1")', 'accepts("a/b;v=2")'],
    ['header.string("x-key")', "key", 'apiKey({ cookie: "x-key" }, verify)'],
  ])("%s hides %s, and not %s", (first, hidden, reached) => {
    expect(only("unreachable", [`${feed}, ${first}`, `${feed}, ${hidden}`])).toEqual([
      "unreachable-case 3 < 2",
    ]);
    expect(only("unreachable", [`${feed}, ${first}`, `${feed}, ${reached}`])).toEqual([]);
  });
});

test.each(["worker()", "invocation()", 'setting("size", 20)', "Filter.of({})"])(
  "%s refuses no request",
  (guard) => {
    const source = moduleOf([`${slug}, ${guard}`, feed], {
      before: 'import { invocation } from "routecase/lambda";',
    });
    expect(brief(lint([], { sources: { "app.ts": source } }))).toEqual(["unreachable-case 3 < 2"]);
  },
);
