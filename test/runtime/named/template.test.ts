import fc from "fast-check";
import { GET, match, P, param, path, request, rest, router, segment, template } from "routecase";
import { match as tsMatch } from "ts-pattern";
import { describe, expect, test } from "vitest";

const valuesBy = (matcher) => (text, url) => {
  const req = request("GET", url);
  return matcher(req)
    .with([GET, template(text)], (values) => (values === req ? {} : values))
    .otherwise(() => undefined);
};

const ways = [
  ["match", valuesBy(match)],
  ["ts-pattern's match", valuesBy(tsMatch)],
  [
    "router",
    (text, url) =>
      router()
        .with([GET, template(text)], () => 200)
        .run()
        .find("GET", url)?.values,
  ],
];

describe.each(ways)("under %s", (_, valuesOf) => {
  test.each([
    ["", "/", {}],
    ["/", "/", {}],
    ["cars/", "/cars", {}],
    ["cars/{id}", "/cars/a.b%2Fc", { id: "a.b/c" }],
    ["/cars/{id:int}/{rest}*", "/cars/7/a/b.txt", { id: 7, rest: "a/b.txt" }],
    ["/cars/{id: int}/{rest}*", "/cars/7", { id: 7, rest: "" }],
    ["/cars/{id:int}", "/cars/seven", undefined],
    ["/{order:asc|desc}", "/desc", { order: "desc" }],
    ["/{order:asc|desc}", "/up", undefined],
    ["/{}/x/{:int}/*", "/a/x/2/b/c", { args: ["a", 2, "b/c"] }],
    ["/{team-id}/{}*", "/a", { "team-id": "a", args: [""] }],
    ["*", "/", { args: [""] }],
    ["/{}", "/", undefined],
    ["/:name", "/intro", { name: "intro" }],
    ["/:name", "/intro.md", undefined],
    ["/:name", "/a/b", undefined],
    ["/:name.md", "/intro.md", { name: "intro" }],
    ["/:name.md", "/a.b.md", undefined],
    ["/:name.md", "/.md", undefined],
    ["/:from-:to.:ext", "/a-b.csv", { from: "a", to: "b", ext: "csv" }],
    ["/files/*name", "/files/a/b.c", { name: "a/b.c" }],
    ["/files/*name", "/files/", undefined],
    ["/files/{name}*", "/files/a/..%2Fb", undefined],
    ["/jobs:cancel", "/jobs:cancel", {}],
    ["/jobs/{id}:cancel", "/jobs/7:cancel", { id: "7" }],
    ["/café/{größe}", "/caf%C3%A9/L", { größe: "L" }],
  ])("%j on %s gives %j", (text, url, values) => {
    expect(valuesOf(text, url)).toEqual(values);
  });
});

test("a template is the same data as the path that it stands for", () => {
  const long = path("cars", param.int("id"), segment(param.stem("name"), ".md"), rest.string("more"));
  expect(template("/cars/{id:int}/:name.md/{more}*").parts).toEqual(long.parts);
});

test("a template can be a part of a path", () => {
  const routes = router()
    .with([GET, path(template("/orgs/{org}"), "cars", template("{id:int}"))], () => 200)
    .with(P._, () => 404)
    .exhaustive();
  expect(routes.find("GET", "/orgs/acme/cars/7")).toEqual({ index: 0, values: { org: "acme", id: 7 } });
});

test("a template is parsed once, yet templates made from data are not kept for ever", () => {
  const first = template("/kept/{id}");
  expect(template("/kept/{id}")).toBe(first);
  for (let count = 0; count < 5000; count++) template(`/made/${count}`);
  expect(template("/kept/{id}")).not.toBe(first);
});

test.each([
  ["/cars/{id", 7, "not closed"],
  ["/cars/id}", 9, "closes nothing"],
  ["/cars/{id:integer}", 11, "the type must be"],
  ["/cars/{id:constructor}", 11, "the type must be"],
  ["/cars/{id:}", 11, "the type must be"],
  ["/cars/{1st}", 8, "a name starts with"],
  ["/{id}/:id", 8, "already used"],
  ["/{args}/{}", 10, '"args"'],
  ["/{}/{args}", 6, '"args"'],
  ["/files/*/raw", 10, "nothing can follow"],
  ["/files/a*", 9, "whole segment"],
  ["/files/{n:int}*", 15, "whole segment"],
  ["/a//b", 4, "empty"],
  ["/a/../b", 4, "no request"],
  ["/a/:", 4, "a name must follow"],
  ["/a/:id?", 7, "optional segment"],
  ["/a/:id(\\d+)", 7, "param.regex"],
  ["/a/:id{[0-9]+}", 7, "param.regex"],
  ["/a/:naïve", 7, "cannot follow"],
])("%j is an error that points at column %i", (text, column, cause) => {
  expect(() => template(text)).toThrow(cause);
  expect(() => template(text)).toThrow(`column ${column}: `);
  expect(() => template(text)).toThrow(`\n  ${text}\n  ${" ".repeat(column - 1)}^`);
});

test("what is no string is a clear error", () => {
  expect(() => template(undefined)).toThrow("takes a string");
});

test("any text is a usable pattern, or an error of three short lines that points into it", () => {
  const token = fc.constantFrom(
    ..."//{}{}::*.-|?#ab_1 \n\u001bé😀",
    "{a}",
    "{}",
    "int",
    "args",
    ":b",
    "__proto__",
  );
  const seen = { good: 0, bad: 0 };
  const texts = fc.oneof(
    fc.string({ unit: token, maxLength: 12 }),
    fc.string({ unit: "binary", maxLength: 300 }),
  );
  fc.assert(
    fc.property(texts, (text) => {
      let pattern: unknown;
      try {
        pattern = template(text);
      } catch (thrown) {
        seen.bad++;
        expect(thrown).toBeInstanceOf(SyntaxError);
        expect(thrown.message).toMatch(/^Malformed template at column \d+: .+\n\P{Cc}{1,125}\n +\^$/u);
        expect(thrown.at).toBeLessThanOrEqual(text.length);
        return;
      }
      seen.good++;
      // Building a router runs every check that `path()` makes.
      router()
        .with([GET, pattern], () => 200)
        .run()
        .find("GET", "/a/b");
    }),
    { seed: 6, numRuns: 5000 },
  );
  expect(Math.min(seen.good, seen.bad)).toBeGreaterThan(500);
});
