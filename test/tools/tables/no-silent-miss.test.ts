import { describe, expect, test } from "vitest";
import { IMPORTS, projectWith, routeLint } from "../../support/lint.ts";
import { BY_ID, expectMarks, ME, one } from "./marked.ts";

const guarded = (first, second = first, mark = "dead") => `((req) => match(req)
  .with(${BY_ID}, ${first}, () => "user")
  .with(${ME}, ${second}, () => "me") // ${mark}
  .otherwise(unmatched))`;

describe("the same guard on both cases proves the second dead", () => {
  test.each([
    [
      "an argument",
      `const make = ({ auth }) => ${guarded("auth")}; serve(make({ auth: filter((req) => check(req)) }));`,
    ],
    [
      "a constructor's argument",
      `class Users { constructor(private readonly auth) {} routes = ${guarded("this.auth")}; } serve(new Users(bearer(verify)).routes);`,
    ],
    [
      "two like calls",
      `const role = (name) => bearer(verify).refine(({ user }) => user.role === name); serve(${guarded('role("admin")')});`,
    ],
    [
      "two like calls with a list",
      `const role = (...names) => { const all = new Set(names); return filter((req) => all.has(req.header("r"))); }; serve(${guarded('role("a", "b")')});`,
    ],
    [
      "its optional form first",
      `const session = signedCookie("user", "secret"); serve(${guarded("session.optional()", "session")});`,
    ],
  ])("from %s", (_name, program) => {
    expectMarks(program);
  });

  test.each([
    ["a parameter", `export const make = ({ auth }) => ${guarded("auth")};`],
    ["a member of a parameter", `export const make = (deps) => ${guarded("deps.guards.auth")};`],
    [
      "this.auth",
      `export class Users { constructor(private readonly auth) {} routes = ${guarded("this.auth")}; }`,
    ],
    [
      "this.auth, in a method",
      `export class Users { #auth; constructor(auth) { this.#auth = auth; } routes() { return ${guarded("this.#auth")}; } }`,
    ],
    ["a package", `import { auth } from "auth"; serve(${guarded("auth")});`],
    [
      "an injected one's optional form",
      `export const make = (session) => ${guarded("session.optional()", "session")};`,
    ],
  ])("also where its code is out of sight: %s", (_name, program) => {
    expectMarks(program);
  });

  test("but not from calls with other arguments", () => {
    expectMarks(
      `const role = (name) => filter((req) => req.header("r") === name); serve(${guarded('role("a")', 'role("b")', "")});`,
    );
  });

  test("and two like calls of a package leave a note", () => {
    expectMarks(`import { role } from "auth"; serve(${guarded('role("admin")', 'role("admin")', "note")});`);
  });
});

const tables = (mark, rest) => `const byId = ${one(BY_ID)};
  const me = ${one(ME)}; // ${mark}
  ${rest}`;

describe("two tables are judged against each other", () => {
  test.each([
    [
      "class instances",
      "class Part { constructor(readonly routes) {} } serve(merge(new Part(byId).routes, new Part(me).routes));",
    ],
    [
      "subclasses",
      "abstract class Part { get routes() { return this.build(); } } class A extends Part { build() { return byId; } } class B extends Part { build() { return me; } } serve(merge(...[new A(), new B()].map((part) => part.routes)));",
    ],
    ["a list built with push", "const all = []; all.push(byId); all.push(me); serve(merge(...all));"],
    ["a conditional spread", "serve(merge(byId, ...(process.env.ME ? [me] : [])));"],
    ["a filtered list", "serve(merge(...[byId, process.env.ME && me].filter(Boolean)));"],
    [
      "one condition twice",
      "const on = process.env.ON; serve(merge(...(on ? [byId] : []), ...(on ? [me] : [])));",
    ],
    [
      "an async factory",
      "const make = async (routes) => { await connect(); return routes; }; serve(merge(await make(byId), await make(me)));",
    ],
    [
      "Promise.all",
      "const make = async (routes) => routes; Promise.all([make(byId), make(me)]).then((all) => serve(merge(...all)));",
    ],
    [
      "a main function",
      "async function main() { const all = []; await connect(); all.push(byId, me); await serve(merge(...all)); } main().catch(console.error);",
    ],
    [
      "a try/catch wrapper",
      "const safe = (routes) => async (req) => { try { return await routes(req); } catch (error) { log(error); return 500; } }; serve(merge(safe(byId), safe(me)));",
    ],
    [
      "a try/catch at the start",
      "const attempt = (make) => { try { return make(); } catch { return merge(); } }; serve(merge(attempt(() => byId), me));",
    ],
    [
      "a wrapper that adds a header",
      "const timed = (routes) => async (req) => { const reply = await routes(req); return withHeaders(reply, { a: 'b' }); }; serve(merge(timed(byId), me));",
    ],
    [
      "a container",
      "class Container { #makers = new Map(); #made = new Map(); bind(key, make) { this.#makers.set(key, make); return this; } get(key) { if (!this.#made.has(key)) this.#made.set(key, this.#makers.get(key)(this)); return this.#made.get(key); } } const A = Symbol(); const box = new Container().bind(A, () => byId).bind('app', (c) => merge(c.get(A), me)); serve(box.get('app'));",
    ],
    [
      "an object's values",
      "const parts = {}; parts.a = byId; parts['b'] = me; serve(Object.values(parts).reduce((a, b) => merge(a, b)));",
    ],
    [
      "a variable",
      "let app = byId; if (process.env.LOG) app = pipe(app, logger()); app = merge(app, me); serve(app);",
    ],
    [
      "a counted loop",
      "const parts = [me, byId]; const all = []; for (let i = parts.length - 1; i >= 0; i--) all.push(parts[i]); serve(merge(...all));",
    ],
    [
      "a list of middleware",
      "serve(merge([csrf(), trustProxy({ proxies: 1 })].reduce((routes, wrap) => wrap(routes), byId), me));",
    ],
    [
      "either of two that both hide it",
      `serve(merge(process.env.V2 ? byId : ${one("[GET, path(rest())]")}, me));`,
    ],
  ])("through %s", (_name, rest) => {
    expectMarks(tables("dead", rest));
  });

  test.each([
    [
      "a controller's method",
      "class Users { show({ id }, req) { return json(this.db.find(id, req.header('x'))); } } const users = new Users();",
      "users.show",
    ],
    [
      "a bound method",
      "class Users { constructor(private db) {} async show({ id }) { return json(await this.db.find(id)); } } const users = new Users(db);",
      "users.show.bind(users)",
    ],
    [
      "a call of a method",
      "const users = { show: (values, req) => text(req.url.pathname) };",
      "(values, req) => users.show(values, req)",
    ],
    ["returns and documented", "", 'documented({ summary: "x" }, returns({ 200: User }, () => json({})))'],
    ["a websocket", "", "(_values, req) => websocket(req, { open() {} })"],
    ["a download", "", '() => attachment("a", "b.txt")'],
  ])("where the first one's handler is %s", (_name, before, handler) => {
    expectMarks(`${before} serve(merge(${one(BY_ID, handler)},\n${one(ME)})); // dead`);
  });

  test.each([
    ["a conditional spread", "serve(merge(...(process.env.ALL ? [byId] : []), me));"],
    [
      "a conditional push",
      "const all = []; if (!process.env.PROD) all.push(byId); serve(merge(...all, me));",
    ],
    [
      "a switch",
      'let first; switch (process.env.MODE) { case "a": first = byId; break; default: first = merge(); } serve(merge(first, me));',
    ],
    [
      "a callback of a package",
      'import { trace } from "otel"; serve(merge((req) => trace("x", () => byId(req)), me));',
    ],
  ])("and one that only some runs hide gets a note: %s", (_name, rest) => {
    expectMarks(tables("note", rest));
  });

  test.each([
    ["a package's handler", 'import { show } from "users";', "show"],
    ["a package that is given the request", 'import { show } from "users";', "(_values, req) => show(req)"],
  ])("and one behind %s gets a note", (_name, before, handler) => {
    expectMarks(`${before} serve(merge(${one(BY_ID, handler)},\n${one(ME)})); // note`);
  });

  test("a member that makes its own page of a miss is noted as hiding the later ones", () => {
    expectMarks(`const page = middleware(async (_req, next) => { const a = await next(); return a.status === 404 ? text("no", 404) : a; });
      serve(merge(page(${one("[GET, path()]")}),\n${one(ME)})); // note`);
  });
});

describe("a mounted router is judged in its place", () => {
  const mounted = (
    handler,
    wiring = "serve(make({ inner }));",
  ) => `const inner = ${one('[GET, path("me")]')}; // dead
    const make = (deps) => (req) => match(req).with(${BY_ID}, () => "user").with([ANY, path("users", rest())], ${handler}).otherwise(unmatched);
    ${wiring}`;

  test.each([
    ["injected", "mount(deps.inner)"],
    [
      "after a check",
      "(values, req) => { if (!req.header('x')) return reject(401); return mount(deps.inner)(values, req); }",
    ],
    [
      "after an async check",
      "async (values, req) => ((await allowed(req.header('x'))) ? mount(deps.inner)(values, req) : 403)",
    ],
    ["behind a check", "mount((req) => { assertAllowed(req); return deps.inner(req); })"],
  ])("%s", (_name, handler) => {
    expectMarks(mounted(handler));
  });

  test("injected through a constructor, in CommonJS", () => {
    expectMarks({
      "inner.cjs": `const { match, GET, path, unmatched } = require("routecase");\nexports.routes = ${one('[GET, path("me")]')}; // dead`,
      "app.cjs": `const rc = require("routecase"); const { GET, ANY, path, param, rest } = rc;
        function App(inner) { this.inner = inner; }
        App.prototype.routes = function (req) { return rc.match(req).with(${BY_ID}, () => "user").with([ANY, path("users", rest())], rc.mount(this.inner)).otherwise(rc.unmatched); };
        module.exports = App;`,
      "main.cjs": `const App = require("./app.cjs"); const app = new App(require("./inner.cjs").routes); require("routecase/node").serve((req) => app.routes(req));`,
    });
  });
});

describe("a case that is added under a condition", () => {
  const added = (first, second) =>
    `const cases = router();\n${first}\n${second}\nserve(cases.otherwise(unmatched));`;
  const [byId, me] = [BY_ID, ME].map((pattern) => `cases.with(${pattern}, () => 200);`);

  test("is dead behind one that is always there", () => {
    expectMarks(added(byId, `if (!process.env.PROD) ${me} // dead`));
  });
  test("is dead behind one under the same condition", () => {
    expectMarks(added(`if (!process.env.PROD) ${byId}`, `if (!process.env.PROD) ${me} // dead`));
  });
  test("leaves a note on what it then hides", () => {
    expectMarks(added(`if (!process.env.PROD) ${byId}`, `${me} // note`));
  });
  test("hides nothing under the opposite one", () => {
    expectMarks(added(`if (process.env.MODE === "a") ${byId}`, `if (process.env.MODE === "b") ${me}`));
  });
  test("or by a function that is given the router, is in its place", () => {
    expectMarks(added(`const add = (cases) => { ${byId} }; add(cases);`, `${me} // dead`));
  });
  test("or after the router is closed, gets a note", () => {
    expectMarks(`const cases = router(); ${byId} serve(cases.otherwise(unmatched));\n${me} // note`);
  });
});

describe("an unknown value equals itself", () => {
  const paths = (
    first,
    second,
    mark,
  ) => `import { BASE, OTHER, next } from "config"; serve((req) => match(req)
    .with([GET, path(${first})], () => 200) // note
    .with([GET, path(${second})], () => 200) // note${mark}
    .otherwise(unmatched));`;

  test.each([
    ['BASE, param.string("id")', 'BASE, "new"'],
    ['"api", process.env.V ?? "v1", rest()', '"api", process.env.V ?? "v1", "a", "b"'],
    ['BASE, "a", OTHER, param.int("n")', 'BASE, "a", OTHER, "7"'],
  ])("path(%s) hides path(%s)", (first, second) => {
    expectMarks(paths(first, second, " dead"));
  });

  test.each([
    ['BASE, param.string("id")', 'OTHER, "new"'],
    ['next(), param.string("id")', 'next(), "new"'],
    ['BASE, param.int("id")', 'BASE, "new"'],
    ["BASE, rest()", '"a", BASE, "new"'],
  ])("path(%s) does not hide path(%s)", (first, second) => {
    expectMarks(paths(first, second, ""));
  });
});

describe("constants need no note", () => {
  test.each([
    ["a static readonly member", 'class Paths { static readonly users = "users"; }', "Paths.users", {}],
    [
      "a namespace",
      'namespace Paths { export namespace V1 { export const users = "users"; } }',
      "Paths.V1.users",
      {},
    ],
    [
      "a JSON import",
      'import paths from "./paths.json" with { type: "json" };',
      "paths.all[0]",
      { "paths.json": '{ "all": ["users"] }' },
    ],
    [
      "a list that a schema is given",
      'import { z } from "zod"; const names = ["users"]; z.enum(names);',
      "names[0]",
      {},
    ],
    [
      "a frozen object that a package is given",
      'import { use } from "x"; const paths = Object.freeze({ a: "users" }); use(paths);',
      "paths.a",
      {},
    ],
    ["a variable that is set once", 'let users; users = "/users/".replace(/\\//g, "");', "users", {}],
  ])("%s", (_name, before, first, files) => {
    expectMarks({
      ...files,
      "app.ts": `${before} serve((req) => match(req).with([GET, path(${first}, param.string("id"))], () => 200)
        .with(${ME}, () => 200) // dead
        .otherwise(unmatched));`,
    });
  });
});

describe("what cannot be followed gets a note", () => {
  test.each([
    ["a package's wrapper", 'import { wrap } from "x"; serve(merge(wrap(byId), me)); // note'],
    [
      "a package's container",
      'import { box } from "x"; box.set("a", byId); box.set("b", me); serve(box.app()); // note',
    ],
    ["an unknown list", 'import { plugins } from "x"; serve(merge(byId, ...plugins)); serve(me); // note'],
    ["an injected router", "export const make = (inner) => merge(inner, me); // note"],
    [
      "routers that are tried by hand",
      "serve(async (req) => { const a = await answerOf(byId(req)); return a.status === 404 ? me(req) : a; }); // note",
    ],
    [
      "a router that a package adds to",
      'import { add } from "x"; const cases = router(); add(cases); serve(cases.otherwise(unmatched)); // note',
    ],
  ])("%s", (_name, rest) => {
    expect(expectMarks(tables("", rest)).summary.unanalyzed).toBeGreaterThan(0);
  });

  test("and a row in the list of routes", () => {
    const source = `${IMPORTS} import { admin } from "x";\nexport default ${one('[ANY, path("admin", rest())]', "mount(admin)")};`;
    const { stdout } = routeLint(projectWith({ "app.ts": source }), ["routes", "--format", "json"]);
    expect(JSON.parse(stdout).routes).toMatchObject([
      {
        method: "?",
        path: expect.stringMatching(/^\/admin\/.*\?$/),
        line: 2,
        unanalyzed: expect.stringContaining("`admin`"),
      },
    ]);
  });
});
