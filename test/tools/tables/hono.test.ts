import { expect, test } from "vitest";
import { expectMarked, HONO, honoApp } from "../../support/frameworks.ts";

const lines = (...all) => all.join("\n");

test.each(
  Object.entries({
    "a literal does not beat an earlier param": lines(
      'app.get("/users/:id", h);',
      'app.get("/users/me", h); // dead',
    ),
    "letter case and a trailing slash count":
      'app.get("/a", h); app.get("/A", h); app.get("/a/", h); app.get("/:id", h); app.get("/b/", h);',
    "a path needs no first slash": lines('app.get("a", h);', 'app.get("/a", h); // dead'),
    "a last param may be optional": lines(
      'app.get("/u/:id?", h); app.get("/u/", h);',
      'app.get("/u", h); // dead',
    ),
    "a wildcard takes its own prefix too": lines(
      'app.get("/f/*", h);',
      'app.get("/f", h); // dead',
      'app.get("/foo", h); app.get("/g*", h);',
      'app.get("/goo/x", h); // dead',
    ),
    "an inline expression narrows a param": lines(
      'app.get("/:id{[0-9]+}", h); app.get("/new", h);',
      'app.get("/42", h); // dead',
    ),
    "a line break gets past a dot": lines(
      'app.get("/:rest{.+}", h);',
      'app.get("/a/b", h); // dead',
      'app.get("/:id", h); // shadowed',
    ),
    "what its routers match differently is not judged": lines(
      'app.get("/:a.json", h); // unread',
      'app.get("/w/*/c", h); // unread',
      'app.get("/x.json", h); app.get("/w/b/c", h);',
    ),
    "use takes just its path": lines(
      'app.use("/a", h); app.get("/a/b", h); app.use("/b/*", h);',
      'app.get("/b/c", h); // dead',
    ),
    "on takes lists, and HEAD alone never runs": lines(
      'app.on(["put", "PURGE"], ["/a", "/b"], h);',
      'app.put("/b", h); // dead',
      'app.on("HEAD", "/c", h); // invalid',
      'app.on(["GET", "HEAD"], "/d", h);',
    ),
    "a call without a path reuses the last one": lines(
      'app.get("/:id", h); app.post(h);',
      'app.post("/a", h); // dead',
    ),
    "middleware before a handler hides nothing less": lines(
      'import { cors } from "hono/cors"; app.use(cors()); app.get("/:id", cors(), async (c, next) => { await next(); }, h);',
      'app.get("/a", h); // dead',
    ),
    "a handler that may call next only shadows": lines(
      'app.get("/:id", (c, next) => (c.req.query("a") ? c.text("") : next()));',
      'app.get("/a", h); // shadowed',
    ),
    "middleware on a wildcard is meant to pass on":
      'app.all("*", async (c, next) => { await next(); }); app.mount("/m", other); app.get("/m/a", h);',
    "route() joins paths": lines(
      'const sub = new Hono().get("/", h).get("/:id", h); app.route("/r", sub); app.get("/r/", h);',
      'app.get("/r", h); // dead',
      'app.get("/r/me", h); // dead',
    ),
    "basePath is a view of the same table": lines(
      'const api = app.basePath("/api"); api.get("/:id", h); app.get("/me", h);',
      'app.get("/api/me", h); // dead',
    ),
    "a route added after route() is lost": lines(
      'const sub = new Hono(); sub.get("/a", h); app.route("/r", sub);',
      'sub.get("/b", h); // dead',
    ),
    "a late route hides nothing": lines(
      'const sub = new Hono(); app.route("/r", sub);',
      'sub.get("/:id", h); // dead',
      'app.get("/r/me", h);',
    ),
    "a later copy takes it":
      'const sub = new Hono(); app.route("/r", sub); sub.get("/b", h); app.route("/s", sub);',
    "a sub-app that is served too loses nothing":
      'const sub = new Hono(); app.route("/r", sub); sub.get("/b", h); Bun.serve({ fetch: sub.fetch });',
    "a copy that may be made later loses nothing":
      'const sub = new Hono(); ready(() => app.route("/r", sub)); sub.get("/b", h);',
    "a router of the app's own is not judged": lines(
      "const own = new Hono({ getPath });",
      'own.get("/:id", h); // unread',
      'own.get("/a", h); // unread',
    ),
    "a subclass is an app": lines(
      'class Api extends Hono { constructor() { super(); this.get("/:id", h);',
      'this.get("/a", h); // dead',
      "} } new Api();",
    ),
    "hono/factory makes apps and handlers": lines(
      'import { createFactory } from "hono/factory"; const factory = createFactory(); const made = factory.createApp();',
      'made.get("/:id", ...factory.createHandlers(h));',
      'made.get("/a", h); // dead',
    ),
    "@hono/zod-openapi registers routes": lines(
      'import { OpenAPIHono, createRoute } from "@hono/zod-openapi"; const api = new OpenAPIHono();',
      'api.openapi(createRoute({ method: "get", path: "/users/{id}" }), h);',
      'api.openapi(createRoute({ method: "get", path: "/users/me" }), h); // dead',
    ),
  }),
)("%s", (_, body) => void expectMarked({ ...HONO, ...honoApp(body) }));

test("a late route is told where its app was copied", () => {
  const { diagnostics } = expectMarked({
    ...HONO,
    "users.ts": 'import { Hono } from "hono"; export const users = new Hono();',
    "app.ts": lines(
      'import { Hono } from "hono"; import { users } from "./users.js";',
      'export default new Hono().route("/users", users);',
      'users.get("/me", (c) => c.text("")); // dead',
    ),
  });
  expect(diagnostics).toMatchObject([
    {
      message: expect.stringContaining("GET /me is unreachable: route() at line 2 copied"),
      related: [{ line: 2 }],
    },
  ]);
});

test("a chain of 3,000 routes is read", () => {
  const chain = Array.from({ length: 3000 }, (_, at) => `.get("/r${at}/:id", h)`).join("\n");
  expect(expectMarked(honoApp(`app${chain}\n.get("/r7/me", h); // dead`)).summary.cases).toBe(3001);
});
