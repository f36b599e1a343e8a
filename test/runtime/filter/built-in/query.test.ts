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

  test.each([
    "id=4&id=9",
    "id%5B%5D=4&id%5B%5D=9",
    "id[]=4&id=9",
    "id[1]=9&id[0]=4",
    "id[2]=4&id[10]=9&ids=1&id[x]=1",
  ])("%s is the list of 4 and 9", async (search) => {
    expect((await (await serving(query.int("id").list()))("GET", `/l?${search}`)).json()).toEqual({
      id: [4, 9],
    });
  });

  test("a percent sign that starts no escape is itself", async () => {
    const send = await serving(query.string("q"));
    for (const [sent, q] of [
      ["50%", "50%"],
      ["50%off", "50%off"],
      ["%%41%C3%A9%4", "%Aé%4"],
    ])
      expect((await send("GET", `/l?q=${sent}`)).json()).toEqual({ q });
  });

  test("a schema gets a dotted key that it names, and ignores what it does not read", async () => {
    const send = await serving(query.schema(z.object({ "hub.mode": z.string().optional() })));
    expect((await send("GET", "/l?hub.mode=go&x=%&a.b=1&a.b.c=2")).json()).toEqual({
      query: { "hub.mode": "go" },
    });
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
    const nested = await outcome(anything, url);
    if (nested.status) expect(nested).toMatchObject({ status: 400, errors: [{ in: "query" }] });
    else expect(Object.getPrototypeOf(nested.query)).toBe(Object.prototype);
    // URLSearchParams knows no lists with brackets.
    if (/[[.]/.test(search)) return;
    if (listed.status) expect(listed).toMatchObject({ status: 400, errors: [{ field: "a" }] });
    else expect(listed.a).toEqual(new URL(url, "http://localhost").searchParams.getAll("a").filter(Boolean));
  };
  await fc.assert(fc.asyncProperty(fc.string({ unit, maxLength: 12 }), clear), { seed: 4, numRuns: 1500 });
  expect(statuses).toEqual(new Set([undefined, 400]));
});

test("a single value is also found in a list, but the bare key comes first", async () => {
  expect(await outcome(query.int("id"), "/?id[]=4&id[]=9")).toEqual({ id: 4 });
  expect(await outcome(query.int("id"), "/?id[]=4&id=9")).toEqual({ id: 9 });
  expect(await outcome(query.int("id[]").list(), "/?id[]=4&id=9")).toEqual({ "id[]": [4] });
});

test("a separator parts the items of each value, escaped or not", async () => {
  const ids = query.int("id").list({ separator: "," });
  expect(await outcome(ids, "/?id=1,2&id=3")).toEqual({ id: [1, 2, 3] });
  expect(await outcome(ids, "/?id=1%2C2,,")).toEqual({ id: [1, 2] });
  expect(await outcome(ids, "/?id=1,x")).toMatchObject({ status: 400, errors: [{ field: "id" }] });
  expect(await outcome(query.string("s").list({ separator: " " }), "/?s=a+b")).toEqual({ s: ["a", "b"] });
  expect(await outcome(query.string("s").list(), "/?s=a,b")).toEqual({ s: ["a,b"] });
  expect(() => query.int("id").list({ separator: "" })).toThrow("must be text");
});

test.each([
  [true, "draft draft= draft=on draft=TRUE draft=1 draft=Yes draft=0&draft=1 draft=true&draft=false"],
  [false, "other drafts=1 draft=OFF draft=false draft=0 draft=no"],
  [400, "draft=2 draft=y draft=onn draft=%E9"],
])("a flag is %s for %s", async (expected, searches) => {
  for (const search of searches.split(" ")) {
    const given = await outcome(query.flag("draft"), `/?${search}`);
    expect(given.status ?? given.draft, search).toBe(expected);
  }
});

test("an offset whose plus became a space is told how to write it", async () => {
  const at = query.dateTime("at");
  expect((await outcome(at, "/?at=2024-05-01T09:30:00+02:00")).detail).toMatch("write it as %2B");
  expect(await outcome(at, "/?at=2024-05-01T09:30:00%2B02:00")).toEqual({
    at: new Date("2024-05-01T07:30Z"),
  });
});

test("a description has the default and the separator, and each default is its own", async () => {
  const [one, two] = [query.int("n").default(1), query.int("n").default(2)];
  expect([await outcome(one), await outcome(two)]).toEqual([{ n: 1 }, { n: 2 }]);
  expect(one.description).toMatchObject({ optional: true, default: 1 });
  expect(query.int("n").optional().description).not.toHaveProperty("default");
  expect(query.int("n").list({ separator: "|" }).description).toMatchObject({ list: true, separator: "|" });
});
