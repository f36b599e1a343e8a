import { request } from "routecase";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { compiledText, evaluate, moduleOf } from "../../support/ways.ts";

const get = (target) => request("GET", target);

const compiled = (body, library) => {
  const output = compiledText(moduleOf(body, library));
  expect(output).toContain("routecase/compile/runtime");
  return evaluate(output);
};

const notes = (text, file) => {
  const printed = vi.spyOn(console, "error").mockImplementation(() => {});
  onTestFinished(() => printed.mockRestore());
  const output = compiledText(text, { verbose: true }, file);
  return { output, lines: printed.mock.calls.map(([line]) => line) };
};

describe.each(["routecase", "ts-pattern"])("under the match of %s", (library) => {
  test("only a candidate's guard and handler expressions are evaluated", () => {
    const { routes, made } = compiled(
      `const made = []; const make = (name) => { made.push(name); return () => name; };
       export default { made, routes: (req) => match(req)
         .with([GET, path("a")], make("a"))
         .with([GET, path("b")], make("guard"), make("b"))
         .otherwise(make("else")) };`,
      library,
    );
    expect([routes(get("/a")), made.splice(0)]).toEqual(["a", ["a"]]);
    expect([routes(get("/b")), made.splice(0)]).toEqual(["b", ["guard", "b"]]);
    expect([routes(get("/c")), made.splice(0)]).toEqual(["else", ["else"]]);
  });

  test("handlers keep their closures, this, arguments and await", async () => {
    const Shop = compiled(
      `export default class { #name; constructor(name) { this.#name = name; }
         async routes(req, extra) {
           const local = await extra;
           return match(req)
             .with([GET, path("this")], () => this.#name)
             .with([GET, path("local")], async () => await local)
             .with([GET, path("arguments")], () => arguments[1])
             .run();
         } }`,
      library,
    );
    for (const name of ["one", "two"]) {
      const asked = ["/this", "/local", "/arguments"].map((target) =>
        new Shop(name).routes(get(target), `${name}!`),
      );
      expect(await Promise.all(asked)).toEqual([name, `${name}!`, `${name}!`]);
    }
  });

  test.each([
    ["() => req.url.search", "cc"],
    ["async (/* none */) => req.url.search", "cc"],
    ["values => (values, req).url.search", "cc"],
    ["async values => [values].map(() => req.url.search)[0]", "cc"],
    ["({ n } = {},) => ({ req }).req.url.search", "cc"],
    ["({ search = req.url.search }) => search", "cv"],
    ["(values, other) => (other === req ? req.url.search : 0)", "cv"],
    ["(...all) => (all.length < 4 ? req.url.search : 0)", "cv"],
    ["() => local.search + req.url.hash", "cv"],
  ])("the handler %s sees the request of its own call", async (handler, kinds) => {
    const body = `export default (req) => { const local = req.url;
      return match(req).with([GET, path(param.int("n"))], ${handler}).run(); };`;
    expect(compiledText(moduleOf(body, library))).toContain(`"with:${kinds} `);
    const routes = compiled(body, library);
    expect(await Promise.all([routes(get("/1?a")), routes(get("/1?b"))])).toEqual(["?a", "?b"]);
  });

  test("a handler sees a request's variable as it is when the handler runs", () => {
    const routes = compiled(
      `export default (req) => match(req).with([GET, path()], () => (req = "other"), () => req).run();`,
      library,
    );
    expect(routes(get("/"))).toBe("other");
  });

  test("a handler that holds a match of its own compiles with it", () => {
    const routes = compiled(
      `export default (req) => match(req).with([GET, path("a", rest())],
         _ => match(req).with([GET, path("a", "b")], _ => req.url.search).otherwise(() => req.url.hash)).run();`,
      library,
    );
    expect(["/a/b?x", "/a/b?y", "/a"].map((target) => routes(get(target)))).toEqual(["?x", "?y", ""]);
  });

  test("closures made in a loop at the top of a module stay apart", () => {
    const all = compiled(
      `const all = [];
       for (const name of ["x", "y"]) all.push((req) => match(req).with([GET, path()], () => name).run());
       export default all;`,
      library,
    );
    expect(all.map((routes) => routes(get("/")))).toEqual(["x", "y"]);
  });

  test("a constant declared later works, and throws as written while it has no value", () => {
    const { routes, early } = compiled(
      `function routes(req) { return match(req).with([GET, cars], () => "cars").run(); }
       let early; try { routes(request("GET", "/cars")); } catch (error) { early = error; }
       const cars = path("cars");
       export default { routes, early };`,
      library,
    );
    expect(early).toBeInstanceOf(ReferenceError);
    expect(routes(get("/cars"))).toBe("cars");
  });

  test("a member or a list that changes after the first request is followed", () => {
    const { routes, config } = compiled(
      `const config = { prefix: "v1", parts: ["a"] };
       export default { config, routes: (req) => match(req)
         .with([GET, path(config.prefix, ...config.parts)], () => "hit").otherwise(() => "miss") };`,
      library,
    );
    const answers = () => ["/v1/a", "/v2/a", "/v2/a/b"].map((target) => routes(get(target)));
    expect(answers()).toEqual(["hit", "miss", "miss"]);
    config.prefix = "v2";
    expect(answers()).toEqual(["miss", "hit", "miss"]);
    config.parts.push("b");
    expect(answers()).toEqual(["miss", "miss", "hit"]);
  });

  test("helpers, local constants and templates are constant", () => {
    const routes = compiled(
      `const car = (...more) => path("cars", param.int("id"), ...more);
       export default (req) => { const photos = car("photos"); return match(req)
         .with([GET, photos], ({ id }) => id)
         .with([GET, template("/t/{id:int}")], ({ id }) => -id).run(); };`,
      library,
    );
    expect([routes(get("/cars/7/photos")), routes(get("/t/8"))]).toEqual([7, -8]);
  });

  test("a second argument that turns out to be a pattern is still one", () => {
    const routes = compiled(
      `export default (req, other) => match(req).with([GET, path("a")], other, () => "hit").otherwise(() => "miss");`,
      library,
    );
    const { GET, path } = evaluate(moduleOf("export default { GET, path };"));
    expect(["b", "c"].map((name) => routes(get("/c"), [GET, path(name)]))).toEqual(["miss", "hit"]);
  });

  test("a value that is no request is matched as written", () => {
    const routes = compiled(
      `export default (value) => match(value).with([GET, path()], () => "root").with(P.number, (n) => n + 1).run();`,
      library,
    );
    expect([routes(1), routes(get("/")), routes(2)]).toEqual([2, "root", 3]);
  });

  test("expressions nest, and keep their lines through comments, parentheses and CRLF", () => {
    const text = moduleOf(
      `export default (req) => (match(req) // first\r\n /* .with( */ .with(([GET, path("a", rest())]),\r\n
        (0, () => match(req).with([GET, path("a", "b")], () => "inner",).otherwise(() => "outer")),\r\n))\r\n.run();\n// end`,
      library,
    );
    const output = compiledText(text);
    expect(output.match(/_site\(/g)).toHaveLength(2);
    expect(output.split("\n")).toHaveLength(text.split("\n").length);
    expect(["/a/b", "/a"].map((target) => evaluate(output)(get(target)))).toEqual(["inner", "outer"]);
  });

  test("a malformed pattern throws as it does uncompiled", () => {
    const routes = compiled(
      `export default (req) => match(req).with([GET, path("ok")], () => "ok")
         .with([GET, path(param.int("n"), param.int("n"))], () => "never").run();`,
      library,
    );
    expect(routes(get("/ok"))).toBe("ok");
    expect(() => routes(get("/1/2"))).toThrow("used twice");
  });
});

test("later cases see variables as they were before an async guard", async () => {
  const routes = compiled(
    `const giving = (value) => () => value;
     export default (req) => { let when = "before";
       const reply = match(req).with([GET, path()], async () => false, () => "no").with([GET, path()], giving(when)).run();
       when = "after"; return reply; };`,
  );
  expect(await routes(get("/"))).toBe("before");
});

test("each request gets a default of its own", () => {
  const routes = compiled(
    `export default (req) => match(req)
       .with([GET, path()], query.string("tag").default([]), ({ tag }) => tag.push("x")).run();`,
  );
  expect([routes(get("/")), routes(get("/"))]).toEqual([1, 1]);
});

test("a guard that goes missing lets no one in", () => {
  const routes = compiled(
    `export default (req, guard) => match(req).with([GET, path()], guard, () => "in").run();`,
  );
  expect(routes(get("/"), () => true)).toBe("in");
  expect(() => routes(get("/"), undefined)).toThrow("A guard must be a function");
});

test.each([
  ["a parameter", "(req, name) => match(req).with([GET, path(name)], ok).run()", "may differ .*: name$"],
  ["a variable", "(req) => match(req).with([GET, path(changing)], ok).run()", "may differ .*: changing$"],
  ["an unknown call", "(req) => match(req).with([GET, path(String(Date.now()))], ok).run()", "may differ"],
  [
    "a helper with an effect",
    "(req) => match(req).with([GET, counted()], ok).run()",
    "may differ .*: counted\\(\\)$",
  ],
  [
    "a parser with a closure",
    '(req) => match(req).with([GET, path(param.custom("a", () => req))], ok).run()',
    "may differ",
  ],
  ["await", "async (req) => match(req).with([GET, path()], await ok).run()", "every request.*: await ok$"],
  ["an assignment", "(req) => match(req).with([GET, path()], (changing = ok)).run()", "every request"],
  ["a spread", "(req, more) => match(req).with([GET, path()], ...more).run()", "spread"],
  ["no end", "(req) => match(req).with([GET, path()], ok)", "does not end here"],
])("an expression with %s is left as it is, and verbose says why", (_, expression, reason) => {
  const { output, lines } = notes(
    moduleOf(`let changing = "a"; changing = "b"; const ok = () => 200; const counted = () => { ok(); return path(); };
export default ${expression};`),
  );
  expect(output).toBeUndefined();
  expect(lines).toEqual([expect.stringMatching(new RegExp(`routes.js:4:\\d+ left as it is: .*${reason}`))]);
});

test("ts-pattern over other values, a shadowed match, and installed packages are passed over in silence", () => {
  const chain = "match(x).with([GET, path()], () => 1).run()";
  for (const [text, file] of [
    [moduleOf("export default (x) => match(x).with([1, P._], () => 1).run();", "ts-pattern")],
    [moduleOf(`export default (x, match) => ${chain};`)],
    [moduleOf(`export default (x) => ${chain};`), "/app/node_modules/other/index.js"],
    [moduleOf(`export default (x) => ${chain} +;`)],
  ]) {
    expect(notes(text, file)).toEqual({ output: undefined, lines: [] });
  }
});

test("a CommonJS file is left as it is", () => {
  const text =
    'const { match, GET, path } = require("routecase"); exports.r = (x) => match(x).with([GET, path()], f).run();';
  expect(notes(text)).toEqual({ output: undefined, lines: [expect.stringContaining("CommonJS")] });
});

test("a note cannot drive the terminal", () => {
  const { lines } = notes(
    moduleOf('export default (r) => match(r).with([GET, path(r.f("\u001b[2J"))], f).run();'),
  );
  expect(lines).toHaveLength(1);
  expect(lines[0]).not.toContain("\u001b");
});

test("a shebang and directives stay first, and no name of the module is taken", () => {
  const body =
    'const $routecase_0 = "mine"; export default (r) => match(r).with([GET, path()], () => $routecase_0).run();';
  const output = compiledText(`#!/usr/bin/env node\n"use server";\n${moduleOf(body)}`);
  expect(output).toMatch(/^#!\/usr\/bin\/env node\n"use server";\nimport \{ site /);
  expect(compiled(body)(get("/"))).toBe("mine");
});
