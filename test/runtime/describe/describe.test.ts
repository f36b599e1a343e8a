import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { build } from "esbuild";
import * as routecase from "routecase";
import { match as tsMatch } from "ts-pattern";
import { describe, expect, onTestFinished, test } from "vitest";
import { showMethods, showPath } from "../../../src/pattern/show.ts";
import { unseenIn } from "../../../src/pattern/table.ts";
import { describeRoutes } from "../../../src/runtime/describe/describe.ts";
import { tsPatternWays, ways } from "../../support/ways.ts";

const { ANY, GET, P, POST, filter, match, merge, middleware, mount, named, param, path, pipe } = routecase;
const { provide, reject, requestId, rest, router, setting, unmatched } = routecase;

const showRoute = ({ methods, parts }) => `${showMethods(methods)} ${showPath(parts)}`;
const showPattern = (pattern) =>
  ({ anything: () => "_", route: showRoute, foreign: ({ mentions }) => `?(${mentions.map(showRoute)})` })[
    pattern.kind
  ](pattern);

/** A description in short: a table is the list of its cases. */
const outline = (routes) => {
  if (routes.kind === "merge") return { merge: routes.members.map(outline) };
  if (routes.kind === "middleware") return { middleware: outline(routes.inner) };
  if (routes.kind === "unseen") return { unseen: routes.inside.map(outline) };
  return routes.cases.map(({ patterns, guard, handler }) => {
    const head = [...patterns.map(showPattern), guard?.kind].filter(Boolean).join(", ");
    return handler.kind === "routes" ? { [head]: outline(handler.routes) } : `${head}: ${handler.kind}`;
  });
};

const seen = async (routes) => outline(await describeRoutes(routes));
const unseen = async (routes) => unseenIn(await describeRoutes(routes)).map(({ message }) => message);
const never = () => expect.unreachable();
const cars = router()
  .with([GET, path("cars")], never)
  .otherwise(unmatched);
const CARS = ["GET /cars: function", "_: unmatched"];

describe.each(Object.entries(ways))("%s", (_, way) => {
  test("every case is described, and no guard, parser or handler runs", async () => {
    const routes = way(`
      .with([GET, path("a", param.custom("c", () => log("parser")))], () => log("predicate"), () => log("handler"))
      .with([POST, path("a")], ["PUT", P._], () => 204)
      .with([P.union(GET, POST), path("b")], filter(() => log("filter")).and(query.int("n")), () => log("handler"))
      .with(P.union([GET, path("c")], [ANY, path("d")]), () => log("handler"))
      .with([P.when(() => log("pattern")), path("e")], () => log("handler"))
      .with([ANY, path("m", rest())], bearer(() => log("verifier")),
        mount((req) => match(req).with([GET, path()], () => log("inner")).run()))
      .when(host("a"), () => 200)
      .with(P._, unmatched).exhaustive()`);
    expect(await seen(routes)).toEqual([
      "GET /a/{c:custom}, custom: function",
      "POST /a, PUT /*: function",
      "?(GET|POST /b), and: function",
      "?(GET /c,ANY /d): function",
      "?(): function",
      { "ANY /m/*, auth": ["GET /: function"] },
      "_, host: function",
      "_: unmatched",
    ]);
    expect(routes.logged).toEqual([]);
  });

  test("routes answer as before once they have been described", async () => {
    const routes = way('.with([GET, path("a")], () => "a").otherwise(() => "else")');
    for (const _ of [1, 2]) {
      expect(await seen(routes)).toEqual(["GET /a: function", "_: function"]);
      expect(routes(routecase.request("GET", "/a"))).toBe("a");
    }
  });

  test.each([
    [".otherwise((r) => `it's $" + "{log(r)} isn't`)", "of ANY /*"],
    [".otherwise((r) => log(r))", '"(r) => log(r)" of ANY /*'],
    ['.with([ANY, path("in", rest())], (v, r) => mount(log)(v, r)).run()', "of ANY /in/*"],
    [".with(P._, function legacy(...all) { return log(...all); }).run()", '"legacy"'],
  ])("%s may hide routes, and is named", async (end, name) => {
    const routes = way(`.with([GET, path("a")], () => 200)${end}`);
    expect(await unseen(routes)).toEqual([expect.stringContaining(name)]);
    expect(routes.logged).toEqual([]);
  });

  test.each([
    ".otherwise(() => 404)",
    '.otherwise((r) => json({ path: r.url.pathname, note: "see f(x)" }, 404))',
    '.with([GET, path(rest("all"))], ({ all }) => all.join("/")).run()',
    ".with(P._, documented({ summary: 'a' }, unmatched)).run()",
  ])("%s hides none", async (end) => {
    expect(await unseen(way(`.with([GET, path("a")], () => 200)${end}`))).toEqual([]);
  });
});

test("merge, provide and every built-in middleware are seen through, and none runs", async () => {
  const { compress, conditional, cors, csrf, logger, recover, secureHeaders, timeout } = routecase;
  const all = [
    middleware(never),
    compress(),
    conditional(),
    cors({ origins: never }),
    csrf(),
    logger({ write: never }),
  ];
  all.push(
    recover(never),
    requestId({ generate: never }),
    secureHeaders(),
    timeout(5),
    routecase.mapAnswer(never),
  );
  for (const wrap of all) expect(await seen(wrap(cars))).toEqual({ middleware: CARS });
  const version = setting("version");
  const versioned = (req) =>
    match(req)
      .with([GET, path(version.get(req))], never)
      .run();
  expect(await seen(pipe(merge(cars, versioned), provide(version, "v2")))).toEqual({
    merge: [CARS, ["GET /v2: function"]],
  });
});

test("routes are found through closures, promises and the values of mounts", async () => {
  const inner = async (req, { orgId, prefix }) => {
    await null;
    return match(req)
      .with([GET, path(prefix)], () => String(orgId))
      .otherwise(cars);
  };
  const routes = router()
    .with([ANY, path(param.int("orgId"), rest())], mount(inner, { prefix: "p" }))
    .run();
  expect(await seen((req) => routes(req))).toEqual([
    { "ANY /{orgId:int}/*": ["GET /p: function", { _: CARS }] },
  ]);
});

test("a named table is described by itself, under either match and under a switch, and no handler runs", async () => {
  const table = named({ list: [GET, path("cars")], add: [POST, path("cars"), filter(never)] });
  for (const routes of [
    table,
    (req) => match(table.parse(req)).with({ name: "list" }, never).otherwise(never),
    (req) => tsMatch(table.parse(req)).with({ name: "list" }, never).otherwise(never),
    async (req) => ({ list: never })[(await table.parseAsync(req)).name](),
  ]) {
    const description = await describeRoutes(routes);
    expect(outline(description)).toEqual([
      "GET /cars: function",
      "POST /cars, custom: function",
      "_: unmatched",
    ]);
    expect(description.cases.map(({ name }) => name)).toEqual(["list", "add", undefined]);
  }
  const withLegacy = (req) =>
    match(table.parse(req))
      .with({ name: "list" }, never)
      .otherwise(() => cars(req));
  expect(await unseen(withLegacy)).toEqual([expect.stringContaining('"withLegacy"')]);
});

describe("what cannot be seen is reported by name", () => {
  test.each(Object.entries(tsPatternWays))("%s", async (_, way) => {
    const routes = way('.with([GET, path("a")], () => log("a")).otherwise(() => log("else"))');
    expect(await unseen(routes)).toEqual([expect.stringContaining("ts-pattern's own match")]);
    expect(routes.logged).toEqual([]);
  });

  test("a gate, with the routes behind it where it lets the probe by", async () => {
    const closed = (req) => (req.header("x-key") ? cars(req) : reject(401));
    const open = (req) => (req.segments[0] === "health" ? 204 : cars(req));
    const guarded = (req) => (filter(never)(req) ? cars(req) : 401);
    const routes = router()
      .with([ANY, path("api", rest())], mount(merge(closed, open, guarded)))
      .run();
    expect(await seen(routes)).toEqual([
      { "ANY /api/*": { merge: [{ unseen: [] }, { unseen: [CARS] }, { unseen: [] }] } },
    ]);
    expect(await unseen(routes)).toEqual([
      expect.stringMatching(/"closed" at \/api reads req.header.* cannot be seen/),
      expect.stringMatching(/"open" at \/api reads req.segments.* may have other routes/),
      expect.stringMatching(/"guarded" at \/api runs a filter/),
    ]);
  });

  test("a choice by a mount's value", async () => {
    const inner = (req, { user }) => (user.admin ? cars(req) : 403);
    const routes = router()
      .with([ANY, path(rest())], filter(never), mount(inner))
      .run();
    expect(await unseen(routes)).toEqual([expect.stringMatching(/"inner" reads the value "user"/)]);
  });

  test("a gate that the request has no part in", async () => {
    const open = true;
    const flagged = (req) => (open ? cars(req) : 503);
    const signedIn = (req, { user }) => {
      if (user === undefined) return 401;
      return match(req).with([GET, path()], never).run();
    };
    const plain = (req, outer) => {
      // As if it had a branch?
      const user = outer?.user ?? "what?";
      return match(req)
        .with([GET, path()], () => (user ? 200 : 401))
        .run();
    };
    const routes = router()
      .with([ANY, path(rest())], filter(never), mount(merge(flagged, signedIn, plain)))
      .run();
    expect(await unseen(routes)).toEqual([
      expect.stringMatching(/"flagged" has a branch/),
      expect.stringMatching(/"signedIn" has a branch/),
    ]);
  });

  test("a mount inside a closure over the request", async () => {
    const routes = (req) =>
      match(req)
        .with([ANY, path("a", rest())], (values) => mount(cars)(values, req))
        .run();
    expect(await unseen(routes)).toEqual([expect.stringContaining("of ANY /a/*")]);
  });

  test("a function that throws, or that has no table", async () => {
    const broken = () => JSON.parse("{");
    const hello = () => "hello";
    expect(await unseen(merge(broken, hello))).toEqual([
      expect.stringMatching(/"broken" threw "SyntaxError/),
      expect.stringMatching(/"hello" answers without a match/),
    ]);
  });

  test("routes that mount themselves, or a new copy of themselves", async () => {
    const tree = (req) =>
      match(req)
        .with([ANY, path("a", rest())], mount(tree))
        .run();
    const grow = () => (req) =>
      match(req)
        .with([ANY, path("a", rest())], mount(grow()))
        .with([ANY, path("b", rest())], mount(grow()))
        .run();
    expect(await unseen(tree)).toEqual([expect.stringContaining('"tree" at /a is mounted inside itself')]);
    expect(await unseen(grow())).toEqual(Array(16).fill(expect.stringContaining("without end")));
  });
});

test("a second installed copy's routes are described, inside ours and around them", async () => {
  const root = fileURLToPath(new URL("../../..", import.meta.url));
  mkdirSync(join(root, ".tmp"), { recursive: true });
  const folder = mkdtempSync(join(root, ".tmp", "copy-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const outfile = join(folder, "copy.mjs");
  await build({
    entryPoints: [join(root, "src/index.ts")],
    bundle: true,
    minify: true,
    external: ["#ws"],
    format: "esm",
    outfile,
  });
  const theirs = await import(pathToFileURL(outfile).href);

  const inline = (req) =>
    theirs
      .match(req)
      .with([theirs.GET, theirs.path("a")], theirs.query.int("n"), never)
      .with(theirs.P._, theirs.unmatched)
      .run();
  const routes = theirs
    .router()
    .with([ANY, theirs.path("x", rest())], theirs.mount(theirs.merge(inline, cars)))
    .with(P._, unmatched)
    .run();
  expect(await seen(theirs.secureHeaders()(routes))).toEqual({
    middleware: [
      { "ANY /x/*": { merge: [["GET /a, value: function", "_: unmatched"], CARS] } },
      "_: unmatched",
    ],
  });
});

test("what is no routes function is an error that says so", async () => {
  await expect(describeRoutes(router())).rejects.toThrow("Close a router()");
});
