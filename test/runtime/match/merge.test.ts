import fc from "fast-check";
import {
  ANY,
  accepts,
  bearer,
  GET,
  header,
  json,
  mapAnswer,
  merge,
  mount,
  POST,
  PUT,
  param,
  path,
  query,
  reject,
  request,
  rest,
} from "routecase";
import { describe, expect, test } from "vitest";
import { ask, inline, tables } from "../../support/cases.ts";

const later = inline([[ANY, path(rest())], () => "later"]);

describe.each(tables)("%s", (_name, table) => {
  test("a wrong method gets one Allow for all the routes", async () => {
    const merged = merge(
      table([[PUT, path("a")], () => "put"]),
      table(),
      table([[GET, path("a")], () => "get"]),
    );
    for (const [method, status] of [
      ["POST", 405],
      ["OPTIONS", 204],
    ]) {
      const answer = await ask(merged, method, "/a");
      expect([answer.status, answer.header("allow")]).toEqual([status, "GET, HEAD, PUT"]);
    }
  });

  test("a handler's own 404 and a required rejection are final", async () => {
    const first = table(
      [[GET, path("a")], () => reject(404)],
      [[GET, path("b")], query.int("n").required(), () => "b"],
    );
    expect((await ask(merge(first, later), "GET", "/a")).status).toBe(404);
    expect((await ask(merge(first, later), "GET", "/b")).status).toBe(400);
  });

  test("a miss inside a mount or under middleware moves on, and takes no headers along", async () => {
    const stamped = mapAnswer((answer) => answer.with({ headers: { "x-stamp": "1" } }));
    const answer = await ask(
      merge(stamped(table([[ANY, path("a", rest())], mount(table())])), later),
      "GET",
      "/a/b",
    );
    expect([answer.body, answer.header("x-stamp")]).toEqual(["later", undefined]);
  });

  test("merged routes answer as one table of all their cases does", async () => {
    const guards = [
      () => true,
      query.int("n"),
      header.is("a", "b"),
      accepts("a/b"),
      bearer(async () => undefined),
    ];
    const written = fc.tuple(
      fc.tuple(fc.constantFrom(GET, POST, PUT), fc.constantFrom(path("a"), path("1"), path(param.int("id")))),
      fc.constantFrom(...guards),
      fc.nat().map((id) => () => json(id)),
    );
    const same = async (groups, method, url) => {
      const init = { headers: { accept: "text/html", authorization: "Bearer a" } };
      const actual = await ask(merge(...groups.map((cases) => table(...cases))), method, url, init);
      const expected = await ask(table(...groups.flat()), method, url, init);
      expect([actual.status, [...actual.headers], actual.body]).toEqual([
        expected.status,
        [...expected.headers],
        expected.body,
      ]);
    };
    const groups = fc.array(fc.array(written, { maxLength: 4 }), { maxLength: 4 });
    const property = fc.asyncProperty(
      groups,
      fc.constantFrom("GET", "POST", "OPTIONS"),
      fc.constantFrom("/a", "/1"),
      same,
    );
    await fc.assert(property, { seed: 7, numRuns: 400 });
  });
});

test("each of the routes gets the outer values, and synchronous ones make no promise", () => {
  expect(merge(inline(), (_req, outer) => json(outer))(request("GET", "/"), { n: 1 }).body).toBe('{"n":1}');
});

test("merging what is no function is refused at once", () => {
  expect(() => merge(later, undefined)).toThrow("merge() takes a function of a request");
});
