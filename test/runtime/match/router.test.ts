import {
  ANY,
  GET,
  HEAD,
  method,
  mount,
  P,
  POST,
  param,
  path,
  query,
  request,
  rest,
  router,
  unmatched,
} from "routecase";
import { expect, test } from "vitest";

const ok = () => 200;

const closing =
  (...patterns) =>
  () =>
    patterns.reduce((builder, pattern) => builder.with(pattern, ok), router()).exhaustive();

test("a rest gets its own params, though a longer case has more", () => {
  const routes = router()
    .with([GET, path(param.string("a"), param.string("b"), "end")], () => 200)
    .with([GET, path(param.string("first"), rest())], () => 200)
    .run();
  expect(routes.find("GET", "/1/2/3")).toEqual({ index: 1, values: { first: "1" } });
});

test("cases may be added in a loop", () => {
  const builder = router();
  for (const name of ["a", "b", "c"]) builder.with([GET, path(name)], () => name);
  const routes = builder.with(P._, unmatched).exhaustive();
  expect(["/a", "/c"].map((target) => routes(request("GET", target)))).toEqual(["a", "c"]);
});

test("find gives the first case whose method and path match, without running its guard", () => {
  const { find } = router()
    .with([POST, path("cars")], ok)
    .with([GET, path("cars", param.int("carId"))], query.int("needed"), ok)
    .with([method("PROPFIND"), path("dav", rest("names"))], ok)
    .otherwise(unmatched);
  expect(find("GET", "/cars/7")).toEqual({ index: 1, values: { carId: 7 } });
  expect(find("HEAD", "/x/../cars/%37/")).toEqual({ index: 1, values: { carId: 7 } });
  expect(find("PROPFIND", "/dav/a/b")).toEqual({ index: 2, values: { names: ["a", "b"] } });
  for (const text of ["/cars", "/cars/x", "cars/7", "/cars/%E9", ""])
    expect(find("GET", text)).toBeUndefined();
  expect(find("", "/cars")).toBeUndefined();
});

test("find gives values of their own each time", () => {
  const { find } = router()
    .with([GET, path("a")], ok)
    .otherwise(unmatched);
  find("GET", "/a").values.left = "behind";
  expect(find("GET", "/a").values).toEqual({});
});

test("a handler gets the values of the mounts around it", () => {
  const inner = router()
    .with([GET, path("x")], (_values, _req, outer) => outer.id)
    .otherwise(unmatched);
  const routes = router()
    .with([ANY, path(param.int("id"), rest())], mount(inner))
    .otherwise(unmatched);
  expect(routes(request("GET", "/201/x"))).toBe(201);
});

test("a hidden case is an error that names both", () => {
  expect(
    closing([GET, path("a")], [GET, path("cars", param.string("brand"))], [GET, path("cars", "vw")]),
  ).toThrow(/case 3 \(GET.* \/cars\/vw\) can never run, because case 2 \(GET.* \/cars\/\{brand\}\)/);
});

test.each([
  ["HEAD after GET", [GET, path("a")], [HEAD, path("a")]],
  ["a literal after a param that takes it", [GET, path(param.int("n"))], [GET, path("42")]],
  ["an int after a number", [GET, path(param.number("n"))], [GET, path(param.int("m"))]],
  ["a path under a rest", [ANY, path("f", rest())], [POST, path("f", "a", param.string("x"))]],
  ["anything after P._", P._, [GET, path()]],
])("%s is hidden", (_, first, second) => {
  expect(closing(first, second)).toThrow("can never run");
});

test.each([
  ["GET after HEAD", [HEAD, path("a")], [GET, path("a")]],
  ["a literal after a param that refuses it", [GET, path(param.int("n"))], [GET, path("new")]],
  ["a list after a joined rest, which refuses dots", [GET, path(rest.string("a"))], [GET, path(rest("b"))]],
])("%s is not hidden", (_, first, second) => {
  expect(closing(first, second)).not.toThrow();
});

test("a guarded case hides nothing", () => {
  const routes = router()
    .with([GET, path("a")], query.int("n"), ok)
    .with([GET, path("a")], () => 202)
    .run();
  expect(routes(request("GET", "/a"))).toBe(202);
});

test("a case without a handler, or with two guards, is an error that says so", () => {
  expect(() => router().with([GET, path()], query.int("n"))).toThrow("must be its handler");
  expect(() => router().with([GET, path()], query.int("n"), query.int("m"), ok)).toThrow(
    "Join filters with .and()",
  );
  expect(() => router({ order: "best" })).toThrow('"written" or "specific"');
});

test("in an order-free table the last handler is no case, and ties with none", () => {
  const routes = router({ order: "specific" })
    .with(P._, () => 202)
    .exhaustive(unmatched);
  expect(routes(request("GET", "/a"))).toBe(202);
});
