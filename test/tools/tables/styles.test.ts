import { expect, test } from "vitest";
import { IMPORTS, reportOn } from "../../support/lint.ts";
import { BY_ID, expectMarks, ME, one } from "./marked.ts";

/** Applications in the styles that teams have. Each has one dead case, and must get no note. */
const APPLICATIONS = {
  "layered classes with a composition root": {
    "config.ts": `import { z } from "zod";
      const Env = z.object({ PORT: z.coerce.number(), SECRET: z.string() });
      export const config = { ...Env.parse(process.env), prefix: "users" };`,
    "service.ts": `import { Pool } from "pg";
      export class UserService {
        private cache = new Map<string, unknown>();
        constructor(private readonly pool: Pool, private readonly log) {}
        async find(id: string) {
          if (this.cache.has(id)) return this.cache.get(id);
          const { rows } = await this.pool.query("select", [id]);
          for (const row of rows) { row.seen = true; this.cache.set(id, row); }
          this.log.info({ id, service: this }, "found");
          return rows[0];
        }
      }`,
    "controller.ts": `import { config } from "./config.ts";
      export abstract class Controller {
        protected ok(value) { return value ? json(value) : reject(404); }
        abstract handle(req);
        get routes() { return (req) => this.handle(req); }
      }
      export class Users extends Controller {
        constructor(private readonly users) { super(); this.show = this.show.bind(this); }
        async show({ id }) { return this.ok(await this.users.find(id)); }
        handle(req) { return match(req).with([GET, path(config.prefix, param.string("id"))], this.show).otherwise(unmatched); }
      }
      export class Profile extends Controller {
        handle(req) { return match(req).with(${ME}, () => super.ok({})).otherwise(unmatched); } // dead
      }`,
    "main.ts": `import pino from "pino"; import { Pool } from "pg"; import { config } from "./config.ts";
      import { UserService } from "./service.ts"; import { Profile, Users } from "./controller.ts";
      async function bootstrap() {
        if (!config.SECRET) { console.error("no secret"); process.exit(1); }
        const pool = new Pool({ max: 5 });
        try { await pool.connect(); } catch (error) { console.error(error); throw error; }
        const controllers = [new Users(new UserService(pool, pino())), new Profile()];
        const server = await serve(pipe(merge(...controllers.map((c) => c.routes)), logger(), cors({ origins: [] })), { port: config.PORT });
        process.on("SIGTERM", async () => { await server.close(); await pool.end(); });
      }
      void bootstrap();`,
  },
  "modules that register themselves": {
    "registry.ts": `const modules = [];
      export function register(name, routes, priority = 0) {
        if (modules.some((m) => m.name === name)) throw new Error(name);
        modules.push({ name, routes, priority });
      }
      export const build = () => merge(...[...modules].sort((a, b) => b.priority - a.priority).map((m) => m.routes));
      export const reset = () => { modules.length = 0; };`,
    "a.ts": `import { register } from "./registry.ts"; register("me", ${one(ME)}); // dead`,
    "b.ts": `import { register } from "./registry.ts"; register("users", ${one(BY_ID)}, 5);`,
    "main.ts": 'import "./a.ts"; import "./b.ts"; import { build } from "./registry.ts"; serve(build());',
  },
  "an application class with use()": `class App {
      #routers = []; #layers = [];
      use(layer) { this.#layers.push(layer); return this; }
      route(prefix, routes) { this.#routers.push({ prefix, routes }); return this; }
      build() {
        let cases = router();
        for (const { prefix, routes } of this.#routers) cases = cases.with([ANY, path(...prefix.split("/").filter(Boolean), rest())], mount(routes));
        return this.#layers.reduceRight((inner, layer) => layer(inner), cases.otherwise(unmatched));
      }
    }
    const api = merge(${one(BY_ID)},
      ${one(ME)}); // dead
    export default { fetch: toFetch(new App().use(logger()).use(requestId()).route("/api/v1", api).build()) };`,
  "a barrel of routers": {
    "routes/a.ts": `export default ${one(BY_ID)};`,
    "routes/b.ts": `export const profile = ${one(ME)}; // dead\nexport type Profile = {};`,
    "routes/index.ts": '// plain\nexport { default as accounts } from "./a.ts"; export * from "./b.ts";',
    "main.ts": 'import * as all from "./routes/index.ts"; serve(merge(...Object.values(all)));',
  },
  "TypeScript compiled to CommonJS": {
    "users.js": `"use strict"; Object.defineProperty(exports, "__esModule", { value: true }); exports.me = void 0;
      const routecase_1 = require("routecase");
      var Names; (function (Names) { Names["Users"] = "users"; })(Names || (Names = {}));
      exports.default = (req) => (0, routecase_1.match)(req).with([routecase_1.GET, (0, routecase_1.path)(Names.Users, routecase_1.param.string("id"))], () => 200).otherwise(routecase_1.unmatched);
      const me = (req) => (0, routecase_1.match)(req).with([routecase_1.GET, (0, routecase_1.path)("users", "me")], () => 200).otherwise(routecase_1.unmatched); // dead
      exports.me = me;`,
    "index.js": `"use strict"; var __importDefault = (this && this.__importDefault) || function (mod) { return (mod && mod.__esModule) ? mod : { "default": mod }; };
      Object.defineProperty(exports, "__esModule", { value: true });
      var users_1 = require("./users"); Object.defineProperty(exports, "me", { enumerable: true, get: function () { return users_1.me; } });
      exports.byId = __importDefault(require("./users")).default;`,
    "main.js": `const { merge } = require("routecase"); const all = require("./index");
      if (require.main === module) require("routecase/node").serve(merge(all.byId, all.me));`,
  },
  "a Worker that builds its routes for each environment": `const build = (env) => merge(${one(BY_ID, "async ({ id }) => json(await env.DB.get(id))")},
      ${one(ME)}); // dead
    let app;
    export default { async fetch(request, env, ctx) { app ??= toFetch(build(env)); return app(request, env, ctx); } };`,
  "curried functions and a memo": `import { flow } from "fp-ts/function";
    const once = (make) => { let done = false, value; return (...args) => { if (!done) { done = true; value = make(...args); } return value; }; };
    const compose = (...layers) => (routes) => layers.reduceRight((inner, layer) => layer(inner), routes);
    const users = ({ db }) => ${one(BY_ID, "({ id }) => db.find(id).then(json)")};
    const profile = (_deps) => ${one(ME)}; // dead
    const deps = once(() => ({ db: connect() }));
    serve(flow(compose(logger(), compress()), secureHeaders())(merge(...[users, profile].map((make) => make(deps())))));`,
  "a table of data": `const handlers = { show: () => 200, me: () => 200 };
    const table = [{ at: "/users/{id}", does: "show" }, { at: "/users/me", does: "me", methods: ["GET"] }];
    export const routes = (req) => table
      .reduce((m, { at, does, methods = ["GET"] }) => m.with([method(...methods), template(at)], handlers[does]), match(req)) // dead
      .otherwise(unmatched);`,
  "a container keyed by classes": `class Container {
      private instances = new Map();
      resolve(Type) {
        let found = this.instances.get(Type);
        if (found === undefined) { found = new Type(...(Type.inject ?? []).map((each) => this.resolve(each))); this.instances.set(Type, found); }
        return found;
      }
    }
    class Auth { guard = bearer((token) => this.check(token)); check(token) { return token === process.env.TOKEN; } }
    class Users { static inject = [Auth]; constructor(private auth) {} routes = (req) => match(req).with(${BY_ID}, this.auth.guard, () => 200).otherwise(unmatched); }
    class Me { static inject = [Auth]; constructor(private auth) {} routes = (req) => match(req).with(${ME}, this.auth.guard, () => 200).otherwise(unmatched); } // dead
    class App { static inject = [Users, Me]; routes; constructor(...parts) { this.routes = merge(...parts.map((part) => part.routes)); } }
    serve(new Container().resolve(App).routes);`,
  "plugins that are imported by name": {
    "plugins/users.ts": `export async function install(app) { app.add(${one(BY_ID)}); }`,
    "plugins/me.ts": `export async function install(app) { app.add(${one(ME)}); } // dead`,
    "main.ts": `const app = { all: [], add(routes) { this.all = [...this.all, routes]; } };
      for (const name of ["users", "me"]) { const { install } = await import(\`./plugins/\${name}.ts\`); await install(app); }
      serve(merge(...app.all));`,
  },
  "timing, limits and errors as plain wrappers": `const hits = new Map(); const stats = { total: 0 };
    const limited = (routes) => (req, outer) => { const key = req.header("x-key") ?? ""; const count = (hits.get(key) ?? 0) + 1; hits.set(key, count); return count > 9 ? reject(429) : routes(req, outer); };
    const timed = (routes) => async (...args) => { const start = performance.now(); try { return await routes(...args); } finally { stats.total += performance.now() - start; } };
    class HttpError extends Error { constructor(public status) { super("x"); } }
    const caught = (routes) => (req) => Promise.resolve(routes(req)).catch((error) => { if (error instanceof HttpError) return error.status; throw error; });
    const logged = middleware(async (req, next) => { const answer = await next(); console.log(req.method, answer.status); if (answer.status >= 500) alarm(answer.status); return answer; });
    serve(merge(pipe(${one(BY_ID)}, limited, timed, caught, logged, recover(({ status }) => html\`<p>\${status}</p>\`)),
      ${one(ME)})); // dead`,
  "a request context in AsyncLocalStorage": `import { AsyncLocalStorage } from "node:async_hooks";
    const context = new AsyncLocalStorage();
    const withContext = middleware((req, next) => context.run({ id: req.header("x-id") }, next));
    serve(merge(withContext(${one(BY_ID, "() => json(context.getStore())")}),
      ${one(ME)})); // dead`,
  "routes for each host": `const shop = merge(${one(BY_ID)},
      ${one(ME)}); // dead
    const sites = new Map([["shop.test", shop], ["blog.test", ${one(ME)}]]);
    serve((req) => { const site = sites.get(req.url.hostname); return site ? site(req) : 421; });`,
  "a choice by ts-pattern": `const byId = ${one(BY_ID)};
    const me = ${one(ME)}; // dead
    const first = match(process.env.MODE).with("slow", () => pipe(byId, timeout(9))).otherwise(() => byId);
    serve(merge(first, me));`,
  "defaults that are overridden": `const defaults = { base: "people", features: { me: true } };
    function createApp(options = {}) {
      const { base, features } = { ...defaults, ...options, features: { ...defaults.features, ...options.features } };
      const cases = [${one('[GET, path(base, param.string("id"))]')}];
      if (features.me) cases.push(${one(ME)}); // dead
      return merge(...cases);
    }
    serve(createApp({ base: "users" }));`,
  "a mixin and a singleton": `const Routed = (Base) => class extends Base { get routes() { return merge(...this.parts()); } };
    class App extends Routed(class { parts() { return [${one(BY_ID)}]; } }) {
      static #it;
      static get it() { return (App.#it ??= new App()); }
      parts() { return [...super.parts(), ${one(ME)}]; } // dead
    }
    serve(App.it.routes);`,
  "a server of node:http, and a class that is an emitter": `import { createServer } from "node:http"; import { EventEmitter } from "node:events"; import { toNodeListener } from "routecase/node";
    class App extends EventEmitter {
      parts = [];
      add(routes) { this.parts.push(routes); this.emit("added", this.parts.length); }
      listen(port) { return new Promise((resolve) => { this.server = createServer(toNodeListener(merge(...this.parts))).listen(port, resolve); }); }
    }
    const app = new App(); app.on("added", (count) => console.log(count));
    app.add(${one(BY_ID)});
    app.add(${one(ME)}); // dead
    await app.listen(3000);`,
  "a generic resource": `const resource = (name, store, extra = () => []) => {
      const cases = router().with([GET, path(name, param.string("id"))], async ({ id }) => (await store.get(id)) ?? reject(404));
      return merge(cases.otherwise(unmatched), ...extra(name));
    };
    const more = (name) => [${one('[GET, path(name, "me")]')}]; // dead
    serve(merge(resource("cars", cars), resource("users", users, more)));`,
  "routers that are made by a generator": `function* parts() {
      yield ${one(BY_ID)};
      yield* [${one(ME)}]; // dead
    }
    serve(merge(...parts()));`,
  "a start that is retried, in a cluster": `import cluster from "node:cluster";
    const routes = merge(${one(BY_ID)},
      ${one(ME)}); // dead
    async function connect() { for (let attempt = 0; ; attempt++) { try { return await open(); } catch (error) { if (attempt > 4) throw error; await sleep(attempt); } } }
    if (cluster.isPrimary) { for (let i = 0; i < cores(); i++) cluster.fork(); } else connect().then(() => serve(routes));`,
  "a version that falls back on the one before": `const v1 = ${one(ME)}; // dead
    const v2 = (req) => match(req).with(${BY_ID}, () => 200).otherwise(v1);
    export const routes = ${one('[ANY, path("v2", rest())]', "mount(v2)")};`,
  "a handler wrapper with validation": `const action = (run) => async (values, req) => { try { const result = await run({ ...values, req }); return result === undefined ? 204 : json(result); } catch (error) { return toReply(error); } };
    const toReply = (error) => (error?.status ? reject(error.status) : 500);
    serve(merge(${one(BY_ID, "action(({ id, req }) => users.find(id, req.signal))")},
      ${one(ME)})); // dead`,
  "settings that are provided, and a script beside the server": {
    "app.ts": `export const config = { users: "users", size: 5 }; const settings = setting("config");
      export const routes = pipe(merge(${one('[GET, path(config.users, param.string("id"))]')},
        ${one(ME)}), provide(settings, config)); // dead`,
    "server.ts": 'import { routes } from "./app.ts"; serve(routes);',
    "scripts/docs.ts":
      'import { openapi } from "routecase/openapi"; import { writeFileSync } from "node:fs"; import { routes } from "../app.ts"; writeFileSync("a.json", JSON.stringify(openapi(routes, {})));',
  },
  "a lazy import in a handler": {
    "admin.ts": `export const admin = ${one('[GET, path("me")]')}; // dead`,
    "app.ts": `serve((req) => match(req).with(${BY_ID}, () => 200)
      .with([ANY, path("users", rest())], async (values, req) => mount((await import("./admin.ts")).admin)(values, req)).otherwise(unmatched));`,
  },
  "an Express host with a plugin function": `import express from "express"; import { toExpress } from "routecase/node";
    const app = express(); const parts = { users: ${one(BY_ID)},
      me: ${one(ME)} }; // dead
    app.use(express.json()); app.get("/parts", (_req, res) => res.json(Object.keys(parts)));
    const all = []; for (const name in parts) all.push(parts[name]);
    app.use("/api", toExpress(merge(...all))); app.listen(3000);`,
};

test.each(Object.entries(APPLICATIONS))("the dead case is found, with no note, in %s", (_name, program) => {
  expect(expectMarks(program).summary.unanalyzed).toBe(0);
});

/** Programs whose cases all answer. Each must get no error. */
const LIVE = {
  "a list that is emptied": "const all = [byId]; all.length = 0; serve(merge(...all, me));",
  "a list whose item is replaced":
    "const all = [byId, me]; [all[0], all[1]] = [all[1], all[0]]; serve(merge(...all));",
  "a member that is deleted":
    "const all = { byId, me }; delete all.byId; serve(merge(...Object.values(all)));",
  "keys that are numbers": "serve(merge(...Object.values({ 2: byId, 1: me })));",
  "routes that are swapped while it serves":
    "let first = byId; watch(() => { first = merge(); }); serve(merge((req) => first(req), me));",
  "a map that a handler clears":
    'const on = new Set(["a"]); serve(merge((req) => (on.has("a") ? byId(req) : unmatched(req)), me, () => (on.clear(), 204)));',
  "a getter with a count":
    "let count = 0; const flags = { get on() { return count++ % 2 === 0; } }; serve(merge((req) => (flags.on ? byId(req) : unmatched(req)), me));",
  "a proxy":
    "const flags = { on: true }; new Proxy(flags, {}).on = false; serve(merge(flags.on ? byId : merge(), me));",
  "a prototype that is changed":
    "class A { get() { return byId; } } A.prototype.get = () => merge(); serve(merge(new A().get(), me));",
  "a global":
    "globalThis.on = true; require('pkg'); setImmediate(() => { globalThis.on = false; }); serve(merge((req) => (on ? byId(req) : unmatched(req)), me));",
  "a start that goes on after the server is up":
    "const flags = { on: true }; await serve(merge((req) => (flags.on ? unmatched(req) : byId(req)), me)); await warmUp(); flags.on = false;",
  "an async function that has not been awaited":
    "const all = []; (async () => { await null; all.push(byId); })(); all.push(me); serve(merge(...all));",
  "two that finish in an unknown order":
    "const all = []; await Promise.all([[byId, 9], [me, 1]].map(async ([routes, wait]) => { await sleep(wait); all.push(routes); })); serve(merge(...all));",
  "a change after a callback was registered":
    "const flags = { on: true }; setTimeout(() => serve(merge(flags.on ? byId : merge(), me))); flags.on = false;",
  "a change after an async function was started":
    "const flags = { on: true }; (async () => { await null; serve(merge(flags.on ? byId : merge(), me)); })(); flags.on = false;",
  "a loop that may break":
    "const all = []; for (const routes of [byId]) { if (skip()) break; all.push(routes); } serve(merge(...all, me));",
  "a step that may throw":
    "const all = []; try { check(); all.push(byId); } catch {} serve(merge(...all, me));",
  "a recover that gives a miss":
    "serve(merge(pipe(byId, recover((_rejection, req) => unmatched(req))), me));",
  "an object that a handler gets from a setting":
    'const flags = { on: true }; const key = setting("flags"); serve(pipe(merge((req) => (flags.on ? byId(req) : unmatched(req)), me, (req) => match(req).with(P._, key, ({ flags }) => ((flags.on = false), 204)).run()), provide(key, flags)));',
  "a method that a package calls":
    'import { Plugin } from "x"; class Mine extends Plugin { on = true; onLoad() { this.on = false; } } const mine = new Mine(); serve(merge((req) => (mine.on ? byId(req) : unmatched(req)), me));',
  "a list that a package sorts":
    'import { shuffle } from "x"; const all = [byId, me]; shuffle(all); serve(merge(...all));',
  "a host behind a proxy": `const at = (routes) => (req) => match(req).with(P._, host("a.test"), (_values, req) => routes(req)).otherwise(unmatched); serve(merge(at(byId), pipe(at(me), trustProxy({ proxies: 1 }))));`,
};

test.each(Object.entries(LIVE))("no case is called dead behind %s", (_name, rest) => {
  const source = `const byId = ${one(BY_ID)};\nconst me = ${one(ME)};\n${rest}`;
  const { diagnostics } = reportOn({
    "app.ts": `${IMPORTS} import { serve } from "routecase/node"; ${source}`,
  });
  expect(diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
});
