import { expect, test } from "vitest";
import { EXPRESS_4, expectMarked, expressApp } from "../../support/frameworks.ts";

const PRELUDE = `const wrap = (fn) => (req, res, next) => Promise.resolve(fn(req, res, next)).catch(next);
const pass = (req, res, next) => next(); const path = require("path");`;

const judge = (handlers, mark, between = "") =>
  expectMarked({
    ...EXPRESS_4,
    ...expressApp(
      `${PRELUDE}\napp.get("/users/:id", ${handlers});\n${between}\napp.get("/users/me", h); // ${mark}`,
    ),
  });

test.each([
  "(req, res, next) => res.json({})",
  "pass, [pass, [h]]",
  "wrap(h)",
  "(() => { function show(a, b, c) { return _show.apply(this, arguments); } function _show() { _show = _asyncToGenerator(function* (req, res) {}); return _show.apply(this, arguments); } return show; })()",
  "wrap(async (req, res, next) => { try { res.json(await load()); } catch (error) { next(error); } })",
  "((fn) => async (req, res, next) => { try { await fn(req, res, next); } catch (e) { next(e); } })(h)",
  "((fn) => (...args) => fn(...args).catch(args[2]))(h)",
  "((fn) => function () { return fn.apply(this, arguments); })(h)",
  'require("express-async-handler")(h)',
  "(req, res, next) => load().then((user) => res.json(user), next)",
  "(req, res, next) => load().then((user) => res.json(user)).catch((error) => next(error))",
  "(req, res, next) => load((error, user) => { if (error) return next(error); res.json(user); })",
  '(req, res, next) => { if (!req.user) return next(new Error("no")); res.end(); }',
  '(req, res, next) => { const error = new Error("no"); error.status = 404; next(error); }',
  "((fail) => (req, res, next) => next(fail(404)))(require('http-errors'))",
  'require("passport").authenticate("jwt"), express.json(), h',
  '(req, res) => res.sendFile(path.join(__dirname, "index.html"))',
  "(req, res) => res.sendFile(req.params.id, (error) => res.end())",
  "new (class { show = (req, res) => this.send(res); send(res) { res.end(); } })().show",
  "((c) => c.show.bind(c))({ show(req, res, next) { this.find(req, res, next); }, find(req, res) { res.end(); } })",
])("a route is hidden by %s", (handlers) => void judge(handlers, "dead"));

test.each([
  "(req, res, next) => (req.params.id > 0 ? res.json({}) : next())",
  "wrap(async (req, res, next) => next())",
  '(req, res, next) => next("route"), h',
  '(req, res, next) => next("router"), h',
  "(req, res) => req.next()",
  "(req, res) => (({ req }) => req.next())({ req })",
  '(req, res, next) => eval("next()")',
  "(() => { let current = h; exports.swap = (other) => { current = other; }; return (req, res, next) => current(req, res, next); })()",
  "({ next }, res) => next()",
  "function () { arguments[2](); }",
  "(...args) => args.at(-1)()",
  "(req, res, done) => { const go = done; setTimeout(go); }",
  "(req, res, next) => load((error) => next(error))",
  "(req, res, next) => load().then(next)",
  "(req, res) => res.format({ html: (req, res, next) => next() })",
  "(req, res) => res.sendFile(req.params.id, { root })",
  "(req, res) => res.download(folder)",
  "(error, req, res, next) => res.end()",
  "h, (error, req, res, next) => next()",
  '() => { throw "route"; }',
  'require("some-package").handler',
  'require("some-package").check, h',
  "process.env.A ? h : pass",
])("a route is only shadowed by %s", (handlers) => void judge(handlers, "shadowed"));

test.each([
  ["app.use((error, req, res, next) => next());", "error handler at line 5"],
  ['app.use((req, res, next) => { req.url = "/users/me"; next(); });', "middleware at line 5 rewrites"],
  ['app.use((req, res, next) => { Object.assign(req, { method: "GET" }); next(); });', "rewrites"],
  ['app.use(require("method-override")());', "rewrites"],
  ['app.param("id", (req, res, next) => next("route"));', "passes the request on"],
])("a route stays reachable past %s", (between, words) => {
  expect(judge("h", "shadowed", between).diagnostics[0].message).toContain(words);
});

test.each([
  "app.use((error, req, res, next) => next(error));",
  'app.use("/other", (error, req, res, next) => next());',
  'app.param("id", (req, res, next, id) => next()); app.param("other", (req, res, next) => next("route"));',
  'app.use(express.static("public"), require("cors")());',
  "app._router.stack.forEach((layer) => console.log(layer));",
])("a route stays hidden past %s", (between) => void judge("h", "dead", between));

test.each([
  "app._router.stack = app._router.stack.filter(keep);",
  "app._router.stack.splice(2, 1);",
  "app._router.stack.forEach((layer, at, layers) => layers.splice(at, 1));",
  'require("lodash").remove(app._router.stack, isOld);',
  'app.post("/reset", (req, res) => { req.app._router.stack.pop(); res.end(); });',
])("nothing is said of an app whose layers are edited by %s", (between) => void judge("h", "", between));

test("a guard on a wildcard, or on the route's own path, is middleware", () => {
  const body = `const guard = (role) => (req, res, next) => (req.user ? next() : res.status(403).json({}));
app.put("*", guard("admin")); app.options("*", require("cors")()); app.put("/a", h); app.options("/a", h);
app.all("*", (req, res, next) => { if (req.user) return next(); res.status(401); res.json({}); });
app.get("/b/:id", guard("user")); app.get("/b/:key", h); app.route("/c").all(guard("user")).get(h);`;
  expectMarked({ ...EXPRESS_4, ...expressApp(body) });
});

test("a wildcard that serves some requests shadows the routes after it", () => {
  const body = `app.get("*", (req, res, next) => (req.path.startsWith("/api") ? next() : res.send("page")));
app.get("/api/a", h); // shadowed`;
  expectMarked({ ...EXPRESS_4, ...expressApp(body) });
});

test.each([
  "app.use((req, res, next) => { res.pass = next; next(); });",
  "app.use((req, res, next) => { res.pass = () => req.next(); next(); });",
  "app.response.pass = function () { log(); this.req.next(); };",
  "app.use((req, res, next) => { const go = () => next(); res.pass = go; next(); });",
  "app.use((req, res, next) => { Object.assign(res, { pass: next }); next(); });",
  'Object.defineProperty(app.response, "pass", { value() { this.req.next(); } });',
  "app.response.pass = function () { if (off) { log({}); } this.req.next(); };",
])("a handler may pass a request on by a member that is added by %s", (setup) => {
  const body = `${setup} app.get("/:id", (req, res) => res.pass());\napp.get("/me", h); // shadowed`;
  expectMarked({ ...EXPRESS_4, ...expressApp(body) });
});

test.each([
  "function () { this.next(); }",
  "function () { const self = this; self.next(); }",
  "function () { const { next: go } = this; go(); }",
])("a handler may pass a request on by a method of every request: %s", (method) => {
  const body = `app.request.pass = ${method}; app.get("/:id", (req) => req.pass());\napp.get("/me", h); // shadowed`;
  expectMarked({ ...EXPRESS_4, ...expressApp(body) });
});

test.each([
  "res.locals.pass = () => req.next()",
  "res.locals = { pass: next, next }",
  "Object.assign(res.locals, { pass: next })",
])("a handler may pass a request on by a member of a member: %s", (store) => {
  const body = `app.use((req, res, next) => { ${store}; next(); });
app.get("/:id", (req, res) => { const { pass } = res.locals; pass(); });\napp.get("/me", h); // shadowed`;
  expectMarked({ ...EXPRESS_4, ...expressApp(body) });
});

test.each(["req.user = load()\n", "req.user = req.query.next;", "req.user = { next: 2 };"])(
  "a member that only stands near the word next passes nothing on: %j",
  (store) => {
    const body = `app.use((req, res, next) => { ${store} next() });
app.get("/:id", (req, res) => res.json(req.user));\napp.get("/me", h); // dead`;
    expectMarked({ ...EXPRESS_4, ...expressApp(body) });
  },
);

test("a promise that is rejected with nothing passes a request on", () => {
  judge("(req, res, next) => Promise.reject().catch(next)", "shadowed");
});

test("in express-promise-router a handler passes a request on by its result", () => {
  const body = `const r = require("express-promise-router")(); r.get("/:id", async () => "next");\nr.get("/me", h); // shadowed`;
  expectMarked({ ...EXPRESS_4, ...expressApp(body) });
});

test("the second of two equal routes is not told to move up", () => {
  const body = `app.get("/a", (req, res, next) => (req.user ? res.json({}) : next("route")));\napp.get("/a", h); // shadowed`;
  expect(expectMarked({ ...EXPRESS_4, ...expressApp(body) }).diagnostics[0].message).toMatch(
    /If that is meant, disable/,
  );
});
