import { clearCookie, cookie, P, redirect, reject, router, setCookie } from "routecase";
import { describe, expect, test } from "vitest";
import { adapters } from "../../../support/adapters.ts";

const lineOf = (...given) => setCookie(204, ...given).header("set-cookie");

describe.each(adapters)("%s", (_name, client) => {
  test("two cookies, one with Expires, are two Set-Cookie lines", async () => {
    const expires = new Date("2040-01-02T03:04:05Z");
    const send = await client(() =>
      setCookie(setCookie(Promise.resolve("ok"), "a", "1", { expires }), "b", "2"),
    );
    expect((await send("GET", "/")).headers.getSetCookie()).toEqual([
      "a=1; Path=/; Expires=Mon, 02 Jan 2040 03:04:05 GMT; HttpOnly; SameSite=Lax",
      "b=2; Path=/; HttpOnly; SameSite=Lax",
    ]);
  });

  test("a value comes back as it was set", async () => {
    const value = 'a; b="c", 100% é😀';
    const routes = router()
      .with(P._, cookie.string("v"), ({ v }) => v)
      .otherwise(() => setCookie(redirect("/"), "v", value));
    const send = await client(routes);
    const [pair] = (await send("GET", "/")).headers.get("set-cookie").split(";");
    expect((await send("GET", "/", { headers: { cookie: pair } })).text).toBe(value);
  });
});

test("a cleared cookie is expired at its path, also on a rejection", () => {
  const answer = clearCookie(reject(401), "a", { path: "/app", maxAge: 60 });
  expect(answer.rejection.status).toBe(401);
  expect(answer.header("set-cookie")).toMatch(/^a=; Max-Age=0; Path=\/app; Expires=Thu, 01 Jan 1970/);
});

test("the defaults can be changed, and Secure is on where browsers demand it", () => {
  expect(lineOf("a", "1", { httpOnly: false, sameSite: "strict" })).toBe("a=1; Path=/; SameSite=Strict");
  for (const line of [
    lineOf("a", "1", { sameSite: "none" }),
    lineOf("__Host-a", "1"),
    lineOf("__Secure-a", "1"),
  ])
    expect(line).toContain("; Secure");
});

test.each([
  [["a", "1", { sameSite: "none", secure: false }], "must be secure"],
  [["__Host-a", "1", { path: "/app" }], "no domain"],
  [["a", "é".repeat(700)], "4096 bytes"],
  [["a", undefined], "needs a string"],
  [["a b", "1"], "name is invalid"],
  [["a", "1", { path: "/; Domain=x" }], "path is invalid"],
])("a cookie that a browser would drop or misread is an error (%#)", (given, message) => {
  expect(() => lineOf(...given)).toThrow(message);
});
