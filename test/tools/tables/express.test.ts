import { describe, expect, test } from "vitest";
import { EXPRESS_4, EXPRESS_5, expectMarked, expressApp, manifest } from "../../support/frameworks.ts";

const lines = (...all) => all.join("\n");

describe.each([
  ["Express 4", EXPRESS_4],
  ["Express 5", EXPRESS_5],
  ["Express of no known version", {}],
])("%s", (_, version) => {
  test.each(
    Object.entries({
      "a param hides a later literal, and not the reverse": lines(
        'app.get("/users/:id", h);',
        'app.get("/users/me", h); // dead',
        'app.get("/cars/new", h); app.get("/cars/:id", h); app.post("/users/me", h);',
      ),
      "letter case and a trailing slash are ignored": lines(
        'app.get("/a", h);',
        'app.get("/A", h); // dead',
        'app.get("/a/", h); // dead',
      ),
      "settings part them": lines(
        'app.set("strict routing", true); app.enable("case sensitive routing");',
        'app.get("/a", h); app.get("/A", h); app.get("/a/", h);',
      ),
      "a setting after the first use is lost": lines(
        'app.use(express.json()); app.enable("strict routing");',
        'app.get("/a", h);',
        'app.get("/a/", h); // dead',
      ),
      "a Router inherits no setting": lines(
        'app.enable("strict routing"); const r = express.Router(); app.use("/r", r); r.get("/a", h);',
        'r.get("/a/", h); // dead',
      ),
      "a sub-app inherits settings only if it is mounted before its first route": lines(
        'app.enable("strict routing"); const early = express(), late = express();',
        'app.use("/e", early); early.get("/a", h); early.get("/a/", h); late.get("/a", h);',
        'late.get("/a/", h); // dead',
        'app.use("/l", late);',
      ),
      "text is matched raw": 'app.get("/a", h); app.get("/%61", h);',
      "get hides a later head, except in one route()": lines(
        'app.get("/a", h);',
        'app.head("/a", h); // dead',
        'app.route("/b").get(h).head(h);',
      ),
      "route() holds its place": lines(
        'const early = app.route("/a/:id");',
        'app.get("/a/b", h); // dead',
        "early.get(h);",
      ),
      "all takes every method": lines(
        'app.all("/a", h);',
        'app.options("/a", h); // dead',
        'app.get("/b", h); app.all("/b", h);',
      ),
      "use takes a prefix by segment": lines(
        'app.use("/a", h);',
        'app.get("/a/b", h); // dead',
        'app.get("/ab", h); app.get("/a.b", h);',
      ),
      "a last handler hides all that follows": lines(
        "app.use((req, res) => res.status(404).end());",
        'app.post("/late", h); // dead',
      ),
      "several routes hide one together": lines(
        'app.get("/a", h); app.get("/b", h);',
        'app.get(["/a", ["/b"]], h); // dead',
        'app.get(["/a", "/c"], h);',
      ),
      "a RegExp is unanchored, and with g hides nothing": lines(
        "app.get(/cat/, h);",
        "app.get(/^\\/a\\/cats$/, h); // dead",
        'app.get("/cat", h);',
        "app.post(/x/g, h); app.post(/x/, h);",
      ),
      "a mounted router is live": lines(
        'const r = express.Router(); app.use("/r", r);',
        'app.get("/r/me", h); // dead',
        'r.get("/:id", h);',
      ),
      "a router that is dead under one prefix may be live under another": lines(
        'const r = express.Router(); r.get("/me", h); app.use("/a", h); app.use("/a", r); app.use("/b", r);',
      ),
      "mounts on a literal and on a param only overlap": lines(
        "const one = express.Router(), two = express.Router();",
        'one.get("/x", h); two.get("/x", h); app.use("/main", one); app.use("/:tenant", two);',
      ),
      "get with one argument reads a setting": 'app.get("/:id"); app.get("/a", h);',
      "a path without its first slash matches nothing": 'app.get("users", h); // invalid',
    }),
  )("%s", (_, body) => void expectMarked({ ...version, ...expressApp(body) }));
});

test("Express 4 has optional params, wildcards and inline expressions", () => {
  const body = lines(
    'const DIGITS = "\\\\d+"; app.get("/u/:id?", h);',
    'app.get("/u", h); // dead',
    'app.get("/f/*", h); app.get("/f", h);',
    'app.get("/f/a/:b", h); // dead',
    'app.get("/n/:id(" + DIGITS + ")", h); app.get("/n/new", h);',
    'app.get("/n/42", h); // dead',
    'app.get("/bad(", h); // invalid',
  );
  expectMarked({ ...EXPRESS_4, ...expressApp(body) });
});

test("Express 5 has braces and named wildcards, and throws on the old syntax", () => {
  const body = lines(
    'app.get("/u{/:id}", h);',
    'app.get("/u", h); // dead',
    'app.get("/f/*rest", h); app.get("/f", h);',
    'app.get("/f/a/:b", h); // dead',
    'app.get("*", h); // invalid',
    'app.get("/x/:id?", h); // invalid',
    'app.get("/x/:id(\\\\d+)", h); // invalid',
    'app.use("/y/*", express.json()); // invalid',
    'try { app.post("*", h); } catch { app.post("/{*all}", h); }',
  );
  const { diagnostics } = expectMarked({ ...EXPRESS_5, ...expressApp(body) });
  expect(diagnostics[2].message).toBe(
    'Express 5 throws on the path "*": Missing parameter name at index 1. Give the wildcard a name, as in /{*rest}',
  );
});

test("a route that only a doubled slash reaches is shadowed in Express 4, and dead in Express 5", () => {
  const body = (mark) =>
    lines(
      'const r = express.Router(); app.get("/r/:id", h);',
      `r.get("/me", h); // ${mark}`,
      'app.use("/r", r);',
    );
  const { diagnostics } = expectMarked({ ...EXPRESS_4, ...expressApp(body("shadowed")) });
  expect(diagnostics[0].message).toContain("doubled slash");
  expectMarked({ ...EXPRESS_5, ...expressApp(body("dead")) });
});

describe("the version", () => {
  const star = (mark) => expressApp(`app.get("*", h); ${mark}`);
  const installed = (version) => ({
    "node_modules/express/package.json": JSON.stringify({ name: "express", version }),
  });

  test("is the installed one before that of package.json", () => {
    expectMarked({ ...EXPRESS_4, ...installed("5.1.0"), ...star("// invalid") });
    expectMarked({ ...EXPRESS_5, ...installed("4.21.0"), ...star("") });
  });

  test.each(["^4 || ^5", "*", "latest", ">=4", "catalog:"])("is not known from %s", (range) => {
    expectMarked({ ...manifest({ express: range }), ...expressApp('app.get("*", h); app.get("/a", h);') });
  });

  test("is found behind an alias, and for each package of a repository", () => {
    expectMarked({
      "old/package.json": JSON.stringify({ dependencies: { express4: "npm:express@^4.21.0" } }),
      "old/app.js":
        'const app = require("express4")(); app.get("*", (req, res) => res.end());\napp.get("/a", () => {}); // dead',
      "new/package.json": EXPRESS_5["package.json"],
      "new/app.js": star("// invalid")["app.js"],
    });
  });
});
