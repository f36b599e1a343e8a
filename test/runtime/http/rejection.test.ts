import fc from "fast-check";
import { ANY, filter, GET, header, method, P, POST, PUT, param, path, query, reject, rest } from "routecase";
import { describe, expect, test, vi } from "vitest";
import { ask, inline, tables } from "../../support/cases.ts";

const refusing = (status, detail) => [[GET, path("a")], filter(() => reject(status, detail)), () => "in"];

describe.each(tables)("%s", (_name, table) => {
  const miss = async (...cases) => (await ask(table(...cases), "GET", "/a")).rejection;

  test("400, 401, 403, 413 and 422 beat 406 and 415, which beat 404, in either order", async () => {
    const pairs = [
      ...[400, 401, 403, 413, 422].flatMap((high) => [406, 415, 404].map((low) => [high, low])),
      [406, 404],
      [415, 404],
    ];
    for (const [high, low] of pairs) {
      expect((await miss(refusing(high), refusing(low))).status).toBe(high);
      expect((await miss(refusing(low), refusing(high))).status).toBe(high);
    }
  });

  test("a tie goes to the earlier case", async () => {
    expect((await miss(refusing(403), refusing(401), refusing(400))).status).toBe(403);
    expect((await miss(refusing(415), refusing(406))).status).toBe(415);
  });

  test("a guard's rejection beats a 405, even where it is a 404", async () => {
    const other = [[POST, path("a")], () => "post"];
    expect((await miss(other, [[GET, path("a")], header.is("a", "b"), () => "in"])).status).toBe(404);
    expect((await miss([[GET, path("a")], () => false, () => "in"], other)).status).toBe(404);
  });

  test("the guard of a case for another method or path is not run", async () => {
    const guard = vi.fn();
    const rejection = await miss(
      [[POST, path("a")], guard, () => "in"],
      [[GET, path("b")], guard, () => "in"],
    );
    expect(rejection.status).toBe(405);
    expect(guard).not.toHaveBeenCalled();
  });

  test("Allow is the union over the cases whose path matches, without repeats", async () => {
    const routes = table(
      [[method("PURGE", "PUT"), path("1")], () => "a"],
      [[P.union(GET, PUT), path(param.int("n"))], () => "b"],
      [["PATCH", path(rest())], query.int("n"), () => "c"],
      [["TRACE", path(param.uuid("id"))], () => "d"],
    );
    expect((await ask(routes, "POST", "/1")).header("allow")).toBe("GET, HEAD, PUT, PATCH, PURGE");
  });

  test("a handler's result is final, a rejection too", async () => {
    const answer = await ask(
      table([[GET, path("a")], () => reject(404)], [[ANY, path("a")], () => "later"]),
      "GET",
      "/a",
    );
    expect(answer.status).toBe(404);
  });
});

test("the 404 or 405 answer does not depend on the order of cases", async () => {
  const methods = fc.constantFrom(
    GET,
    POST,
    PUT,
    "HEAD",
    method("PURGE"),
    method("LINK"),
    P.union(POST, PUT),
  );
  const paths = fc.constantFrom(
    ...[path("a"), path("a", "1"), path("a", param.int("n")), path(param.string("s")), path("a", rest())],
  );
  // Each case has a guard that passes, so that a router takes the cases in any order.
  const written = fc.tuple(methods, paths).map((pattern) => [pattern, () => true, () => "taken"]);
  const orders = fc
    .array(written, { minLength: 2, maxLength: 6 })
    .chain((cases) => fc.tuple(fc.constant(cases), fc.shuffledSubarray(cases, { minLength: cases.length })));
  const seen = new Set();
  const same = async ([cases, shuffled], name, url) => {
    const expected = await ask(inline(...cases), name, url);
    seen.add(expected.status);
    for (const [, table] of tables) {
      const answer = await ask(table(...shuffled), name, url);
      expect([answer.status, answer.header("allow")]).toEqual([expected.status, expected.header("allow")]);
    }
  };
  const names = fc.constantFrom("GET", "POST", "DELETE", "OPTIONS");
  const urls = fc.constantFrom("/", "/a", "/b", "/a/1", "/a/x");
  await fc.assert(fc.asyncProperty(orders, names, urls, same), { seed: 3, numRuns: 300 });
  expect([...seen].sort()).toEqual([200, 204, 404, 405]);
});
