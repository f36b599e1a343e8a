import { cookie } from "routecase";
import { expect, test } from "vitest";
import { outcomeWith } from "../../../support/cases.ts";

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
