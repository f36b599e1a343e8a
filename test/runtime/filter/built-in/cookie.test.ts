import { cookie, GET, json, path } from "routecase";
import { expect, test } from "vitest";
import { adapters } from "../../../support/adapters.ts";
import { inline, outcomeWith } from "../../../support/cases.ts";

test("a cookie is found among others and decoded, and the first of a name wins", async () => {
  const headers = { cookie: "junk; xa=0;a=caf%C3%A9+b==; a=2" };
  expect(await outcomeWith(cookie.string("a"), headers)).toEqual({ a: "café+b==" });
});

test("a missing cookie is a 400 that names it, unless it is optional", async () => {
  expect(await outcomeWith(cookie.string("a"), { cookie: "A=1" })).toMatchObject({
    status: 400,
    errors: [{ in: "cookie", field: "a" }],
  });
  expect(await outcomeWith(cookie.string("a").optional(), {})).toStrictEqual({ a: undefined });
});

test.each(["__proto__", "constructor"])("a cookie named %s is plain data", async (name) => {
  expect(Object.entries(await outcomeWith(cookie.string(name), { cookie: `${name}=1` }))).toEqual([
    [name, "1"],
  ]);
  expect((await outcomeWith(cookie.string(name), { cookie: "a=1" })).status).toBe(400);
});

test.each(adapters)("%s, a value loses the quotes around it", async (_name, client) => {
  const send = await client(
    inline([[GET, path()], cookie.string("s").and(cookie.int("n")), (all) => json(all)]),
  );
  expect((await send("GET", "/", { headers: { cookie: 's="a=="; n="7"' } })).json()).toEqual({
    s: "a==",
    n: 7,
  });
});

test.each([
  ["%22a%22", '"a"'],
  ['"a', '"a'],
  ['{"a":"b"}', '{"a":"b"}'],
  ["100%", "100%"],
  ["caf\xc3\xa9", "café"],
  ["caf\xe9", "café"],
])("the cookie %j is %j", async (sent, a) => {
  expect(await outcomeWith(cookie.string("a"), { cookie: `a=${sent}` })).toEqual({ a });
});
