import { answerOf, mapAnswer, matchedRoute, merge, mount, provide, request, setting } from "routecase";
import { describe, expect, test } from "vitest";
import { tsPatternWays, ways } from "../../support/ways.ts";

/** The route as middleware sees it, once the routes have answered. */
const routeOf = async (routes, target, method = "GET") => {
  const seen = [];
  const watched = mapAnswer((answer, req) => {
    seen.push(matchedRoute(req));
    return answer;
  })(routes);
  await watched(request(method, target, { onError: () => {} }));
  expect(seen).toHaveLength(1);
  return seen[0];
};

const END = ".with(P._, unmatched).exhaustive()";

describe.each(Object.entries({ ...ways, ...tsPatternWays }))("%s", (_, way) => {
  /** Routes that mount `inner` under the prefix. */
  const under = (prefix, inner) => {
    const outer = way(`.with([ANY, path(${prefix}, rest())], (...args) => logged[0](...args))${END}`);
    outer.logged.push(mount(inner));
    return outer;
  };
  const cars = () =>
    way(`.with([GET, path()], () => 200).with([GET, path("cars", param.int("carId"))], () => 200)${END}`);

  test.each([
    ["path()", "/", "/"],
    ['path("cars", param.int("carId"))', "/cars/7", "/cars/{carId}"],
    ['path(segment(param.stem("name"), ".md"))', "/a.md", "/{name}.md"],
    ['path("files", rest("names"))', "/files/a/b", "/files/{names}*"],
    ['path("files", rest())', "/files/a/b", "/files/*"],
    ['template("/cars/{carId:int}")', "/cars/7/", "/cars/{carId}"],
    ['P.union(path("a"), path("b", param.int("n")))', "/b/1", "/b/{n}"],
  ])("%s gives its template, and nothing of the request", async (path, target, route) => {
    expect(await routeOf(way(`.with([GET, ${path}], () => 200)${END}`), target)).toBe(route);
  });

  test("the route is that of the pattern and the case that won", async () => {
    const routes = way(`.with([GET, path(param.int("n"))], () => false, () => 200)
      .with([GET, path("a")], [GET, path(param.string("word"))], () => reject(404))${END}`);
    expect([await routeOf(routes, "/7"), await routeOf(routes, "/a")]).toEqual(["/{word}", "/a"]);
  });

  test("a miss has no route, whatever its reason", async () => {
    const routes = way(`.with([GET, path("a")], query.int("n"), () => 200)${END}`);
    for (const [target, method] of [["/b"], ["/a", "PUT"], ["/a?n=x"], ["/%E9"]]) {
      expect(await routeOf(routes, target, method)).toBeUndefined();
    }
    expect(
      await routeOf(way('.with([GET, path("a")], () => 200).otherwise(() => 404)'), "/b"),
    ).toBeUndefined();
  });

  test("mounts add their prefixes, through provide too", async () => {
    const inner = provide(setting("n"), 1)(under('"orgs", param.string("org")', cars()));
    const routes = provide(setting("m"), 1)(under('"api"', inner));
    expect(await routeOf(routes, "/api/orgs/acme/cars/7")).toBe("/api/orgs/{org}/cars/{carId}");
    expect(await routeOf(routes, "/api/orgs/acme")).toBe("/api/orgs/{org}");
    expect(await routeOf(routes, "/api/orgs/acme/boats")).toBeUndefined();
  });

  test("a handler inside a mount sees the whole route", async () => {
    const routes = under(
      '"api"',
      way(`.with([GET, path(param.int("n"))], (_, req) => matchedRoute(req))${END}`),
    );
    expect((await answerOf(routes(request("GET", "/api/7")))).body).toBe("/api/{n}");
  });

  test("a mounted function that matches nothing answers under the mount's pattern", async () => {
    expect(
      await routeOf(
        under('"app"', () => 200),
        "/app/x/y",
      ),
    ).toBe("/app/*");
  });

  test("in a merge, a member that missed leaves nothing behind", async () => {
    const routes = merge(under('"cars"', cars()), cars(), () => 200);
    expect([await routeOf(routes, "/cars/7"), await routeOf(routes, "/cars/x")]).toEqual([
      "/cars/{carId}",
      undefined,
    ]);
  });

  test("a handler that throws, or that holds a match without paths, keeps its route", async () => {
    const routes = way(`.with([GET, path("a")], () => { throw new Error("no"); })
      .with([GET, path("b")], (_, req) => match(req).when(() => false, () => 200).otherwise(() => 204))${END}`);
    expect([await routeOf(routes, "/a"), await routeOf(routes, "/b")]).toEqual(["/a", "/b"]);
  });
});

describe.each(Object.entries(ways))("%s", (_, way) => {
  test("a required guard's rejection is its case's, and a fallback after a failed guard is no case's", async () => {
    const routes = way(`.with([GET, path("a")], query.int("n").required(), () => 200)
      .with([GET, path("b")], async () => false, () => 200).otherwise(() => 404)`);
    expect([await routeOf(routes, "/a"), await routeOf(routes, "/b")]).toEqual(["/a", undefined]);
  });
});

test("before any match there is no route", () => {
  expect(matchedRoute(request("GET", "/cars/7"))).toBeUndefined();
});
