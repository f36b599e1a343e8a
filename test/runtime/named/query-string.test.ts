import { GET, named, negotiate, param, path, query, redirectTo, request } from "routecase";
import { expect, test } from "vitest";
import { z } from "zod";

const table = named({
  posts: [GET, path("posts"), query.flag("draft").and(query.dateTime("since").optional())],
  tagged: [GET, path("tagged"), query.string("tag").list({ separator: "," })],
  hub: [GET, path("hub"), query.schema(z.object({ "hub.mode": z.string() }))],
  page: [GET, path("page"), query.int("n").and(negotiate(["text/html"]))],
  at: [GET, path("at", param.dateTime("at"))],
  old: [GET, path("old"), query.dateTime("at"), redirectTo("at")],
});

test.each([
  ["posts", { draft: false }, "/posts"],
  [
    "posts",
    { draft: true, since: new Date("2024-05-01") },
    "/posts?draft=true&since=2024-05-01T00%3A00%3A00Z",
  ],
  ["tagged", { tag: ["a b", "&"] }, "/tagged?tag=a%20b,%26"],
  ["tagged", { tag: [] }, "/tagged"],
  ["hub", { query: { "hub.mode": "go" } }, "/hub?hub.mode=go"],
  ["page", { n: 2, type: "text/html" }, "/page?n=2"],
])("the link to %s with %j is %s, and gives those values back", (name, values, url) => {
  expect(table.href[name](values)).toBe(url);
  expect(table.parse(request("GET", url))).toEqual({ name, values });
});

test("an item that holds the separator, and a flag that is no boolean, have no link", () => {
  expect(() => table.href.tagged({ tag: ["a,b"] })).toThrow('would be split at ","');
  expect(() => table.href.posts({ draft: "yes" })).toThrow("must be a boolean");
});

test("a value that a redirect moves into the path leaves the query, however its key was written", () => {
  const { location } = table.parse(request("GET", "/old?at[]=2024-05-01T00:00:00Z&ref=mail"));
  expect(location).toBe("/at/2024-05-01T00%3A00%3A00Z?ref=mail");
});
