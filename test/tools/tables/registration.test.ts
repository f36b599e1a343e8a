// How programs register routes, whatever the framework.
import { describe, expect, test } from "vitest";
import { EXPRESS_4, EXPRESS_5, expectMarked, expressApp } from "../../support/frameworks.ts";

const lines = (...all) => all.join("\n");
const WIDE = 'app.get("/:id", h);';
const NARROW = 'app.get("/me", h);';
const DEAD = `${NARROW} // dead`;

describe("in one file", () => {
  test.each(
    Object.entries({
      "the two arms of an if do not meet": `if (process.env.A) { ${NARROW} } else { ${NARROW} }`,
      "nor a branch that returns and what follows it": `(() => { if (process.env.A) { ${NARROW} return; } ${NARROW} })();`,
      "nor the cases of a switch": `switch (process.env.A) { case "a": ${NARROW} break; default: ${NARROW} }`,
      "nor try and catch": `try { risky(); ${NARROW} } catch { ${NARROW} }`,
      "a conditional route hides no other": `if (process.env.A) ${WIDE} process.env.B && ${WIDE} ${NARROW}`,
      "it hides one under the same condition": lines(
        `if (process.env.A === "1") ${WIDE}`,
        `if (process.env.A === "1") ${DEAD}`,
      ),
      "both arms hide together": lines(`if (process.env.A) ${WIDE} else app.all("/:key", h);`, DEAD),
      "a conditional route can be dead": lines(WIDE, `if (process.env.A) ${DEAD}`),
      "a check that throws makes nothing conditional": lines(
        `(() => { if (!process.env.A) throw new Error(); ${WIDE} })();`,
        DEAD,
      ),
      "a callback may run later": `ready(() => { ${WIDE} }); Promise.resolve().then(() => app.all("/:key", h)); ${NARROW}`,
      "or at once": `each(() => { ${NARROW} }); ${WIDE}`,
      "what follows an await runs later": `(async () => { await ready(); ${WIDE} })(); ${NARROW}`,
      "unless it is waited for": lines(
        `const first = async () => { await ready(); ${WIDE} };`,
        "(async () => { await first();",
        DEAD,
        "})();",
      ),
      "a route that is put off may follow a later error handler": lines(
        WIDE,
        `ready(() => { ${NARROW} }); // shadowed`,
        "app.use((error, req, res, next) => next());",
      ),
      "a variable may change before a callback runs": `let on = true; ready(() => { if (on) ${WIDE} ${NARROW} }); on = false;`,
      "an object may change out of sight": `const flags = { on: true }; load(flags); if (flags.on) ${WIDE} ${NARROW}`,
      "a list may be reordered out of sight":
        'const paths = ["/:id", "/me"]; paths.sort(byLength); for (const path of paths) app.get(path, h);',
      "apps of one name in separate callbacks are apart": `run(() => { const app = express(); ${WIDE} }); run(() => { const app = express(); ${NARROW} });`,
      "a table is registered in a loop": lines(
        'const table = [{ method: "GET", path: "/:id" }, { method: "GET", path: "/me" }];',
        "for (const { method, path } of table) app[method.toLowerCase()](path, h); // dead",
      ),
      "or by its entries": lines(
        'Object.entries({ "/:id": h, "/me": h }).forEach(([path, handler]) => {',
        "app.get(path, handler); // dead",
        "});",
      ),
      "plugins are mounted in a loop": lines(
        `const plugins = [(app) => ${WIDE.slice(0, -1)}]; plugins.push((app) => {`,
        DEAD,
        "}); for (let at = 0; at < plugins.length; at++) plugins[at](app);",
      ),
      "a factory's route is dead only if it always is": `const make = (wide) => { const app = express.Router(); if (wide) ${WIDE} ${NARROW} return app; }; app.use("/a", make(true)); app.use("/b", make(false));`,
      "an exported function is read though nothing calls it": lines(
        `exports.make = ({ db }) => { const app = express.Router(); ${WIDE}`,
        DEAD,
        "return app; };",
      ),
      "an app may be kept on an unknown object": lines(
        'exports.start = (context) => { context.app = express(); context.app.get("/:id", h);',
        'context.app.get("/me", h); // dead',
        "};",
      ),
      "a class is read though nothing makes one": lines(
        `exports.Server = class { #app = express(); constructor() { this.#app.get("/:id", h); } start() {`,
        'this.#app.get("/me", h); // dead',
        "} };",
      ),
      "an unknown prefix is equal to itself": lines(
        'const { BASE } = process.env; app.get(BASE + "/:id", h); // unread',
        NARROW,
        'app.get(process.env.OTHER + "/me", h); // unread',
      ),
      "an unknown expression is not dropped": lines(
        'app.get("/:id(" + process.env.ID + ")", h); // unread',
        NARROW,
      ),
      "a router under an unknown prefix is judged by itself": lines(
        'const r = express.Router(); r.get("/:id", h);',
        'r.get("/me", h); // dead',
        "app.use(process.env.BASE, r); // unread",
        NARROW,
      ),
      "another object's get is no route": `const cache = new Map(); cache.get("/:id", h); require("fastify")().get("/:id", h); ${NARROW}`,
    }),
  )("%s", (_, body) => void expectMarked({ ...EXPRESS_5, ...expressApp(body) }));

  test.each([
    "http.createServer(r).listen(80);",
    "app.use('/v2', (req, res, next) => { req.url = '/me'; r.handle(req, res, next); });",
    "app.use('/v2', (req, res, next) => r(req, res, next));",
    "const versions = { one: r }; app.use('/v2', (req, res, next) => versions[req.query.v](req, res, next));",
    "class Gate { constructor(inner) { this.inner = inner; } pass = (req, res, next) => this.inner(req, res, next); } app.use('/v2', new Gate(r).pass);",
    "registry.add({ routers: [r] });",
    "module.exports = { app, r };",
  ])("a hidden router may be served another way: %s", (other) => {
    const body = `const r = express.Router(); r.get("/me", h); app.get("/r/:id", h); app.use("/r", r); ${other}`;
    expectMarked({ ...EXPRESS_5, ...expressApp(body) });
  });
});

describe("across files", () => {
  const router = (route) => `const router = require("express").Router();\n${route}\nmodule.exports = router;`;
  const two = (mark) => ({
    ...EXPRESS_4,
    "variants.js": router('router.put("/:name", (req, res) => res.json({}));'),
    "stats.js": router(`router.put("/config.yaml", async (req, res) => res.json({})); ${mark}`),
    ...expressApp('app.use("/proxy", require("./variants")); app.use("/proxy", require("./stats"));'),
  });

  test("one router hides a route of another on the same prefix", () => {
    const { diagnostics, summary } = expectMarked(two("// dead"));
    expect(diagnostics).toEqual([
      {
        rule: "unreachable-case",
        severity: "error",
        message: expect.stringContaining(
          "PUT /proxy/config.yaml is unreachable: PUT /proxy/:name at variants.js:2 takes every request that it would. For example, PUT /proxy/config.yaml goes to variants.js:2.",
        ),
        file: "stats.js",
        line: 2,
        column: 8,
        related: [{ file: "variants.js", line: 2, column: 8 }],
        example: { method: "PUT", path: "/proxy/config.yaml" },
      },
    ]);
    expect(summary).toEqual({ files: 3, expressions: 3, cases: 2, unanalyzed: 0 });
  });

  test("a test that serves the router alone does not make it live", () => {
    expectMarked({ ...two("// dead"), "stats.test.js": 'require("supertest")(require("./stats"));' });
  });

  test("a second application does", () => {
    expectMarked({ ...two(""), "admin.js": 'require("express")().use(require("./stats")).listen(81);' });
  });

  test("two entry files that add to one app are separate programs", () => {
    const entry = (path) => `require("./shared").get("${path}", (req, res) => res.end());`;
    expectMarked({
      "shared.js": 'module.exports = require("express")();',
      "a.js": entry("/:id"),
      "b.js": entry("/me"),
    });
  });

  test("a module that is loaded by a computed name may come first", () => {
    expectMarked({
      ...expressApp(`module.exports = app; for (const name of list()) require("./routes/" + name); ${WIDE}`),
      "routes/me.js": 'require("../app").get("/me", (req, res) => res.end());',
    });
  });

  test("modules that add to an imported app are in the order of importing", () => {
    const adds = (path, mark = "") =>
      `import app from "./app.js";\napp.get("${path}", (req, res) => res.end()); ${mark}`;
    expectMarked({
      "app.js": 'import express from "express"; export default express();',
      "main.js": 'import "./wide.js"; import "./narrow.js";',
      "narrow.js": adds("/me", "// dead"),
      "wide.js": adds("/:id"),
    });
  });

  test("TypeScript's constants, classes, aliases and barrels are followed", () => {
    expectMarked({
      ...EXPRESS_5,
      "tsconfig.json": '{ "compilerOptions": { "paths": { "@/*": ["./src/*"] } } }',
      "src/config.json": '{ "prefix": "/api" }',
      "src/paths.ts":
        'export enum Paths { Users = "/users" } export namespace Ids { export const ONE = ":id"; }',
      "src/index.ts": 'export * from "./paths"; export { default as Users } from "./users";',
      "src/users.ts": lines(
        'import { Router, type Request, type Response } from "express"; import { Ids } from "@/paths";',
        "export default class Users { public readonly router: Router = Router();",
        'constructor(private readonly path: string) { this.router.get(this.path + "/" + Ids.ONE, this.show);',
        'this.router.get(this.path.concat("/me") as string, this.show); // dead',
        "} private show = async (req: Request, res: Response): Promise<void> => { res.json({}); }; }",
      ),
      "src/main.ts": lines(
        'import * as express from "express"; import config from "./config.json"; import { Paths, Users } from "@/index";',
        "class App { app = express(); constructor(parts: Users[]) { parts.forEach((part) => this.app.use(config.prefix, part.router)); } }",
        "new App([new Users(Paths.Users)]).app.listen(80);",
      ),
    });
  });

  test("a parameter is an app if its type says so", () => {
    expectMarked({
      "routes.ts": lines(
        'import type { Express } from "express"; export const register = (app: Express, h = () => {}) => {',
        'app.get("/:id", () => {}); app.get("/a", h); // dead',
        'app.get("/b/", h); };',
      ),
    });
  });
});
