import fc from "fast-check";
import { GET, json, path, query } from "routecase";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { adapters } from "../../../support/adapters.ts";
import { inline, outcome } from "../../../support/cases.ts";

describe.each(adapters)("%s", (_name, client) => {
  const serving = (guard) => client(inline([[GET, path("l")], guard, (values) => json(values)]));

  test("an absent or empty value is absent, never 0", async () => {
    const coercing = query.schema(z.object({ page: z.coerce.number().optional() })).map(({ query }) => query);
    for (const guard of [query.int("page").optional(), coercing]) {
      const send = await serving(guard);
      for (const target of ["/l", "/l?", "/l?page=", "/l?page"])
        expect((await send("GET", target)).text).toBe("{}");
      expect((await send("GET", "/l?page=0")).json()).toEqual({ page: 0 });
    }
  });

  test("a plus is a space, and an escaped one is a plus", async () => {
    const send = await serving(query.string("q"));
    expect((await send("GET", "/l?q=a+b%2Bc")).json()).toEqual({ q: "a b+c" });
  });

  test("a bad value is a 400 that names the field and the cause", async () => {
    const response = await (await serving(query.int("page").default(1)))("GET", "/l?page=two");
    expect(response.headers.get("content-type")).toBe("application/problem+json");
    expect(response.json()).toMatchObject({
      status: 400,
      detail: 'The query parameter "page" must be an integer',
      errors: [{ in: "query", field: "page", detail: "must be an integer" }],
    });
  });
});

test("a value is required unless it is optional or has a default", async () => {
  expect(await outcome(query.int("a"))).toMatchObject({ status: 400, errors: [{ detail: "is required" }] });
  expect(await outcome(query.int("a").optional())).toStrictEqual({ a: undefined });
  expect(await outcome(query.int("a").default(5))).toEqual({ a: 5 });
  expect(await outcome(query.int("a").optional(), "/?a=x")).toMatchObject({ status: 400 });
});

test("a wrong choice is told the right ones", async () => {
  expect((await outcome(query.oneOf("by", ["year", "name"]), "/?by=x")).detail).toMatch("one of: year, name");
});

test("of a repeated key a single value is the first that is not empty, and a list is all of them", async () => {
  expect(await outcome(query.int("a"), "/?a=&a=2&a=x")).toEqual({ a: 2 });
  expect(await outcome(query.int("a").list(), "/?a=3&b=0&a=&a=1")).toEqual({ a: [3, 1] });
  expect(await outcome(query.int("a").list())).toEqual({ a: [] });
  expect(await outcome(query.int("a").list(), "/?a=1&a=x")).toMatchObject({ status: 400 });
});

test("a malformed escape is refused in a value that is read, and harmless in one that is not", async () => {
  expect((await outcome(query.string("a"), "/?a=caf%E9")).detail).toMatch(
    /"a" has a malformed percent-escape/,
  );
  expect(await outcome(query.string("a"), "/?b=100%&a=1")).toEqual({ a: "1" });
});

test.each(["__proto__", "constructor"])("a key named %s is plain data", async (name) => {
  const values = await outcome(query.string(name).list().and(query.int("n")), `/?${name}=x&n=1`);
  expect(Object.entries(values)).toEqual([
    [name, ["x"]],
    ["n", 1],
  ]);
  expect(Object.getPrototypeOf(values)).toBe(Object.prototype);
  expect(await outcome(query.string(name))).toMatchObject({ status: 400 });
});

test("any query is read as URLSearchParams reads it, or is a 400 that names the field", async () => {
  const unit = fc.constantFrom(
    ..."a a= &a= & = + % %2 %26 %61 %C3 %C3%A9 é ? ; [ ] [] . 0 __proto__".split(" "),
  );
  const anything = query.schema(z.any());
  const statuses = new Set();
  const clear = async (search) => {
    const url = `/?${search}`;
    const listed = await outcome(query.string("a").list(), url);
    statuses.add(listed.status);
    if (listed.status) expect(listed).toMatchObject({ status: 400, errors: [{ field: "a" }] });
    else expect(listed.a).toEqual(new URL(url, "http://localhost").searchParams.getAll("a").filter(Boolean));
    const nested = await outcome(anything, url);
    if (nested.status) expect(nested).toMatchObject({ status: 400, errors: [{ in: "query" }] });
    else expect(Object.getPrototypeOf(nested.query)).toBe(Object.prototype);
  };
  await fc.assert(fc.asyncProperty(fc.string({ unit, maxLength: 12 }), clear), { seed: 4, numRuns: 1500 });
  expect(statuses).toEqual(new Set([undefined, 400]));
});
