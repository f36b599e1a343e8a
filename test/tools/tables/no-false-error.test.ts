import { describe, expect, test } from "vitest";
import { BY_ID, expectMarks, ME, one } from "./marked.ts";

const byId = `const byId = ${one(BY_ID)};`;
const me = `const me = ${one(ME)};`;

describe("routes that may answer unmatched hide nothing in a merge", () => {
  test.each([
    ["middleware()", 'middleware((req, next) => (req.header("x-canary") ? next() : unmatched(req)))'],
    ["a plain wrapper", "(routes) => (req) => (Math.random() < 0.1 ? routes(req) : unmatched(req))"],
    [
      "an early return",
      '(routes) => async (req) => { if (!req.header("x")) return unmatched(req); return await routes(req); }',
    ],
    [
      "a catch",
      "(routes) => async (req) => { try { return await routes(req); } catch { return unmatched(req); } }",
    ],
    ["mapAnswer", "mapAnswer((answer, req) => (answer.status === 501 ? unmatched(req) : answer))"],
    [
      "a look at the answer",
      "middleware(async (req, next) => { const a = await next(); return a.status === 404 ? unmatched(req) : a; })",
    ],
  ])("a canary written with %s", (_name, canary) => {
    expectMarks(`${byId} ${me} serve(merge(pipe(byId, ${canary}), me));`);
  });

  test.each([
    ["a context", "(ctx) => (ctx.id === 'me' ? unmatched(ctx.req) : 'user')", "filter((req) => ({ req })), "],
    ["an object made on the spot", "({ id }, req) => show({ id, req })", ""],
    ["a helper", "({ id }, req) => (id === 'me' ? pass(req) : 'user')", ""],
    ["AsyncLocalStorage", "({ id }) => (id === 'me' ? notMine() : 'user')", ""],
    ["a variable", "({ id }) => (id === 'me' ? unmatched(current) : 'user')", ""],
    ["a ts-pattern match", "({ id }) => match(id).with('me', () => notMine()).otherwise(() => 'user')", ""],
    ["a promise", "({ id }, req) => db.find(id).then((user) => user ?? unmatched(req))", ""],
    ["a table of functions", "({ id }, req) => (special[id] ?? special.other)(req)", ""],
  ])("a handler that reaches unmatched through %s", (_name, handler, guard) => {
    expectMarks(`import { AsyncLocalStorage } from "node:async_hooks"; import { db } from "db";
      const storage = new AsyncLocalStorage(); let current;
      const notMine = () => unmatched(storage.getStore());
      const pass = (req) => unmatched(req);
      const show = (ctx) => (ctx.id === "me" ? unmatched(ctx.req) : "user");
      const special = { me: pass, other: () => "user" };
      const all = merge(${one(BY_ID, guard + handler)}, ${one(ME)});
      serve((req) => { current = req; return storage.run(req, () => all(req)); });`);
  });
});

describe("an object that is changed elsewhere is not taken for its literal", () => {
  const app = (test) => `import { flags } from "./flags.ts"; import "./setup.ts"; ${byId}
    const me = ${one(ME)};
    serve(merge(${test} ? merge() : byId, me));`;
  const flags = "export const flags = { off: false, nested: { off: false }, list: [] };";

  test.each([
    ["an assignment", "flags.off = true;", "flags.off"],
    ["Object.assign", "Object.assign(flags, { off: true });", "flags.off"],
    ["a function", "const load = (into) => { into.off = true; }; load(flags);", "flags.off"],
    ["an alias", "const { nested } = flags; const all = [nested]; all[0].off = true;", "flags.nested.off"],
    ["a loop", 'for (const key of ["off"]) flags[key] = true;', "flags.off"],
    [
      "a method",
      "class Store { constructor(private f) {} stop() { this.f.off = true; } } new Store(flags).stop();",
      "flags.off",
    ],
    ["push", "flags.list.push(1);", "flags.list.length > 0"],
    ["Reflect.set", 'Reflect.set(flags, "off", true);', "flags.off"],
    ["an awaited function", "await (async () => { await null; flags.off = true; })();", "flags.off"],
  ])("by %s, which is followed", (_name, change, test) => {
    expectMarks({
      "app.ts": app(test),
      "flags.ts": flags,
      "setup.ts": `import { flags } from "./flags.ts"; ${change}`,
    });
  });

  test.each([
    ["a package", 'import { load } from "flags"; load(flags);'],
    ["the environment", "Object.assign(flags, JSON.parse(process.env.FLAGS));"],
    ["an unknown key", "flags[process.argv[2]] = true;"],
    ["a callback", 'import { on } from "bus"; on("stop", () => { flags.off = true; });'],
    ["a condition", "if (process.env.OFF) flags.off = true;"],
    [
      "an alias from a package",
      'import { EventEmitter } from "node:events"; const bus = new EventEmitter(); bus.on("x", (f) => { f.off = true; }); bus.emit("x", flags);',
    ],
    [
      "a promise that is not awaited",
      'import { ready } from "db"; ready().then(() => { flags.off = true; });',
    ],
  ])("by %s, which leaves a note", (_name, change) => {
    expectMarks({
      "app.ts": app("flags.off").replace(`${one(ME)};`, "$& // note"),
      "flags.ts": flags,
      "setup.ts": `import { flags } from "./flags.ts"; ${change}`,
    });
  });

  test.each([
    ["a handler", `serve(${one('[POST, path("off")]', "() => { flags.off = true; return 204; }")});`],
    ["a timer", "setTimeout(() => { flags.off = true; }, 1000);"],
    ["an export that nothing here calls", "export const stop = () => { flags.off = true; };"],
  ])("by %s, while it serves", (_name, change) => {
    expectMarks(`const flags = { off: false }; ${byId} ${me}
      serve(merge((req) => (flags.off ? unmatched(req) : byId(req)), me)); ${change}`);
  });

  test("a service that another module fills in is followed", () => {
    expectMarks({
      "services.ts": "export const services = { admin: undefined };",
      "admin.ts": `import { services } from "./services.ts"; services.admin = bearer((token) => token === "a");`,
      "app.ts": `import { services } from "./services.ts"; import "./admin.ts";
        export const routes = (req) => match(req)
          .with(${BY_ID}, services.admin ?? Filter.of({}), () => "user")
          .with(${ME}, () => "me")
          .otherwise(unmatched);`,
    });
  });

  test("each entry point has the changes of its own imports", () => {
    expectMarks({
      "flags.ts": flags,
      "app.ts": `import { flags } from "./flags.ts"; ${byId}
        const me = ${one(ME)}; // note
        export const routes = merge((req) => (flags.off ? unmatched(req) : byId(req)), me);`,
      "a.ts":
        'import { flags } from "./flags.ts"; import { routes } from "./app.ts"; flags.off = true; serve(routes);',
      "b.ts":
        'import { flags } from "./flags.ts"; import { routes } from "./app.ts"; flags.off = false; serve(routes);',
    });
  });
});

describe("a router that is mounted and also served keeps its cases", () => {
  const both = (use, mark = "") => `const inner = ${one('[GET, path("me")]')}; ${mark}
    const outer = (req) => match(req).with(${BY_ID}, () => "user").with([ANY, path("users", rest())], mount(inner)).otherwise(unmatched);
    serve(outer); ${use}`;

  test.each([
    ["a ternary", "serve(process.env.ADMIN ? inner : outer);"],
    [
      "a constructor",
      "class Server { constructor(private routes) {} start() { return serve(this.routes); } } new Server(inner).start();",
    ],
    [
      "a method that nothing calls",
      "class Server { constructor(private routes) {} start() { return serve(this.routes); } } export const admin = new Server(inner);",
    ],
    [
      "an options object",
      "const start = ({ routes, port }) => serve(routes, { port }); start({ routes: inner, port: 1 });",
    ],
    ["a list", "for (const routes of [inner]) serve(routes);"],
    ["a look-up", "serve({ inner, outer }[process.env.APP]);"],
    ["toLambda", 'import { toLambda } from "routecase/lambda"; export const handler = toLambda(inner);'],
    ["a Worker", "export default { fetch: (request) => toFetch(inner)(request) };"],
  ])("through %s", (_name, use) => {
    expectMarks(both(use));
  });

  test.each([
    ["constructor", 'import { Server } from "host"; new Server(inner);'],
    ["options object", 'import { start } from "host"; start({ routes: inner });'],
  ])("through a package's %s, with a note", (_name, use) => {
    expectMarks(both(use, "// note"));
  });

  test.each([
    'import { openapi } from "routecase/openapi"; openapi(inner, {});',
    'import { lintRoutes } from "routecase/lint"; lintRoutes(inner);',
    "console.log(inner); export { inner };",
    'inner(request("GET", "/me"));',
  ])("but %s serves nothing", (use) => {
    expectMarks(both(use, "// dead"));
  });
});

test.each(["app.test.ts", "test/app.ts", "__tests__/app.ts"])(
  "a factory is not judged by its call in %s",
  (file) => {
    expectMarks({
      "app.ts": `export const make = (first) => (req) => match(req)
      .with([GET, path("users", first)], () => "first") // note
      .with(${ME}, () => "me")
      .otherwise(unmatched);`,
      [file]: `import { make } from "${file.includes("/") ? ".." : "."}/app.ts"; serve(make(param.string("id")));`,
    });
  },
);

test("a test's use of a router does not spare it, and its own tables are judged", () => {
  expectMarks({
    "app.ts": `${byId}\nexport const me = ${one(ME)}; // dead\nserve(merge(byId, me));`,
    "app.test.ts": `import { me } from "./app.ts"; import { test } from "vitest"; toFetch(me);
      test("x", () => toFetch((req) => match(req).with(${BY_ID}, () => 200)
        .with(${ME}, () => 200) // dead
        .otherwise(me)));`,
  });
});

test("a type of the program's own that is named Req is no request", () => {
  const source = `// plain
    import { match, P } from "ts-pattern"; type Req = { kind: "a" | "b" };
    export const run = (req: Req) => match(req).with({ kind: "a" }, () => 1).with({ kind: "b" }, () => 2).exhaustive();`;
  expect(expectMarks({ "job.ts": source, "app.ts": `serve(${one(ME)});` }).summary.expressions).toBe(1);
});

test("a table that a test of the method stands before is not said to miss", () => {
  const table = "match(req).with([GET, path(rest())], () => 200).run()";
  expectMarks(`serve((req) => (req.method === "GET" ? ${table} : 405));`);
  expectMarks(`serve((req) => (req.header("x") ? ${table} : 401)); // misses`);
});

test("an async P.when is an error", () => {
  expectMarks(`serve(${one("[P.when(async () => false), path()]")}); // note invalid`.replace("note ", ""));
});
