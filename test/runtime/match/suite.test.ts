// One suite for every way to run the same cases.
import { NonExhaustiveError, request } from "routecase";
import { describe, expect, test } from "vitest";
import { observe, tsPatternWays, ways } from "../../support/ways.ts";

const END = ".with(P._, unmatched).exhaustive()";

const answers = async (routes, ...lines) => {
  const seen = [];
  for (const line of lines) {
    const { status, text } = await observe(routes, ...line.split(" "));
    seen.push(status === 200 ? text : status);
  }
  return seen;
};

describe.each(Object.entries({ ...ways, ...tsPatternWays }))("%s", (_, way) => {
  test("the first case that matches wins, also where a later one is more literal", async () => {
    const routes = way(`
      .with([GET, path(param.int("n"), "b")], () => "number")
      .with([GET, path("7", param.string("x"))], () => "seven")
      .with([GET, path(param.string("y"), "c", "d")], () => "deep")${END}`);
    expect(await answers(routes, "GET /7/b", "GET /7/c", "GET /7/c/d", "GET /8/c")).toEqual([
      "number",
      "seven",
      "deep",
      404,
    ]);
  });

  test("a param that does not parse passes the request to the next case", async () => {
    const routes = way(`
      .with([GET, path("n", param.int("v"))], ({ v }) => json(v))
      .with([GET, path("n", param.string("v"))], ({ v }) => json(v))${END}`);
    expect(
      await answers(routes, "GET /n/007", "GET /n/1e3", "GET /n/%37", "GET /n/9007199254740993"),
    ).toEqual(["7", '"1e3"', "7", '"9007199254740993"']);
  });

  test("each segment is decoded once, and a malformed escape is a 400", async () => {
    const routes = way(`
      .with([GET, path("a b")], () => "space")
      .with([GET, path("a%20b")], () => "percent")
      .with([GET, path("k", param.string("k"))], ({ k }) => k)${END}`);
    expect(
      await answers(
        routes,
        "GET /a%20b",
        "GET /a%2520b",
        "GET /%6B/a%2Fb",
        "GET /k/.x/",
        "GET /k/%E9",
        "GET /k//",
      ),
    ).toEqual(["space", "percent", "a/b", ".x", 400, 404]);
  });

  test("a path may have any number of params", async () => {
    const names = [..."abcdefgh"];
    const cases = names.map(
      (_, last) =>
        `.with([GET, path(${names.slice(0, last + 1).map((name) => `param.int("${name}")`)})], (values) => json(values))`,
    );
    const routes = way(cases.join("") + END);
    for (const last of names.keys()) {
      const values = Object.fromEntries(names.slice(0, last + 1).map((name, at) => [name, at]));
      expect(await answers(routes, `GET /${Object.values(values).join("/")}`)).toEqual([
        JSON.stringify(values),
      ]);
    }
  });

  test("many literals with a long common beginning are told apart", async () => {
    const words = Array.from({ length: 120 }, (_, at) => `long-common-beginning-${at}`);
    const routes = way(
      words.map((word) => `.with([GET, path("${word}", "x")], () => "${word}")`).join("") + END,
    );
    expect(await answers(routes, ...words.map((word) => `GET /${word}/x`))).toEqual(words);
    expect(await answers(routes, "GET /long-common-beginning-120/x", "GET /long-common-beginning-1")).toEqual(
      [404, 404],
    );
  });

  test("a literal of any length is matched in its place, and to its last character", async () => {
    const words = Array.from({ length: 26 }, (_, at) => "abcdefghijklmnopqrstuvwxyz".slice(0, at + 1));
    for (const word of words) {
      const routes = way(`.with([GET, path("${word}", rest())], () => "${word}")${END}`);
      const wrong = [...word].map((_, at) => `${word.slice(0, at)}-${word.slice(at + 1)}`);
      expect(await answers(routes, `GET /${word}`, `GET /${word}/more`)).toEqual([word, word]);
      const misses = [`${word}z`, ...wrong, ...wrong.map((text) => `${text}/${word}`)];
      expect(await answers(routes, ...misses.map((text) => `GET /${text}`))).toEqual(misses.map(() => 404));
    }
  });

  test("a guard that fails moves on, and guards run in order", async () => {
    const routes = way(`
      .with([GET, path(param.string("x"))], () => (log(1), false), () => "first")
      .with([GET, path("b")], () => (log(2), true), () => "other")
      .with([GET, path("a")], () => (log(3), true), () => "third")${END}`);
    expect(await observe(routes, "GET", "/a")).toMatchObject({ text: "third", logged: [[1], [3]] });
  });

  test("a mount sees the remaining segments", async () => {
    const routes = way(`
      .with([ANY, path("o", param.int("id"), rest())], mount((req, { id }) => json([id, req.segments])))${END}`);
    expect(await answers(routes, "PUT /o/1/a/b", "GET /o/2")).toEqual(['[1,["a","b"]]', "[2,[]]"]);
  });

  test("a miss without a last case throws NonExhaustiveError", () => {
    const routes = way('.with([GET, path("a")], () => "a").run()');
    expect(routes(request("GET", "/a"))).toBe("a");
    expect(() => routes(request("GET", "/b"))).toThrow(NonExhaustiveError);
  });

  test("otherwise and when hand over the request", async () => {
    const routes = way(`.with([GET, path("a")], () => "a")
      .when((req) => req.method === "PUT", (req) => "put " + req.segments)
      .otherwise((req) => "else " + req.segments)`);
    expect(await answers(routes, "GET /a", "PUT /a", "GET /b")).toEqual(["a", "put a", "else b"]);
  });
});

describe.each(Object.entries(ways))("%s", (_, way) => {
  test("a wrong method is a 405 whose Allow joins all cases of the path", async () => {
    const routes = way(`
      .with([DELETE, path(param.int("n"))], header.is("x", "1"), () => 204)
      .with([P.union(GET, method("PROPFIND")), path("7")], () => 200)
      .with([POST, path("8")], () => 200)${END}`);
    const allow = "GET, HEAD, DELETE, PROPFIND";
    expect(await observe(routes, "PUT", "/7")).toMatchObject({ status: 405, headers: { allow } });
    expect(await observe(routes, "OPTIONS", "/7")).toMatchObject({ status: 204, headers: { allow } });
  });

  test("async guards are awaited in order, and later cases are still tried", async () => {
    const routes = way(`
      .with([GET, path("a")], async () => (await null, log(1), false), () => "first")
      .with([GET, path("a")], bearer(async () => (log(2), undefined)), () => "second")
      .with([GET, path("a")], query.int("n"), ({ n }) => json(n))${END}`);
    const token = { authorization: "Bearer x" };
    expect(await observe(routes, "GET", "/a?n=3", token)).toMatchObject({ text: "3", logged: [[1], [2]] });
    expect(await observe(routes, "GET", "/a", token)).toMatchObject({ status: 401 });
  });

  test("a required guard answers at once", async () => {
    const routes = way(`
      .with([GET, path("a")], query.int("n").required(), () => "first")
      .with([GET, path("a")], () => "second")${END}`);
    expect(await answers(routes, "GET /a?n=1", "GET /a")).toEqual(["first", 400]);
  });

  test("synchronous guards make no promise", () => {
    expect(
      way(`.with([GET, path("a")], query.int("n"), ({ n }) => 200 + n)${END}`)(request("GET", "/a?n=1")),
    ).toBe(201);
  });

  test.each(["__proto__", "constructor", '"};throw 1;({"', "a\\", "\u2028", "`'"])(
    "the name %j is plain data",
    (name) => {
      const literal = JSON.stringify(name);
      const routes = way(
        `.with([GET, path(${literal}, param.string(${literal}))], (values) => Object.entries(values))${END}`,
      );
      expect(routes(request("GET", `/${encodeURIComponent(name)}/x`))).toEqual([[name, "x"]]);
    },
  );
});
