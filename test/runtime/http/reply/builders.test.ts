import * as O from "fp-ts/lib/Option.js";
import { answerOf, json, redirect, reject, text, withHeaders } from "routecase";
import { expect, test } from "vitest";

test("json sends a bigint as digits and undefined as null", () => {
  expect(json({ id: 2n ** 64n }).body).toBe('{"id":"18446744073709551616"}');
  expect(json(undefined).body).toBe("null");
});

test("json refuses a promise, which it would send as {}", () => {
  expect(() => json(Promise.resolve(1))).toThrow("await it first");
});

test("a redirect is a 302 unless told otherwise", () => {
  expect([redirect("/a").status, redirect("/a", 308).status]).toEqual([302, 308]);
  expect(() => redirect("/a", 200)).toThrow("not 200");
});

test.each([
  ["/café?q=a b", "/caf%C3%A9?q=a%20b"],
  ["/a%20b/100%", "/a%20b/100%25"],
  ["/a\r\nSet-Cookie: b", "/a%0D%0ASet-Cookie:%20b"],
  ["/\\example.com", "/%5Cexample.com"],
  ["/\ud800", "/%EF%BF%BD"],
  [new URL("http://[::1]:8/a?b=c#d"), "http://[::1]:8/a?b=c#d"],
])("a redirect to %j escapes only what a URL cannot hold", (url, location) => {
  expect(redirect(url).header("location")).toBe(location);
});

test("reject takes only the status of an error", () => {
  for (const status of [200, 399, 600, 404.5, "404"]) expect(() => reject(status)).toThrow("from 400 to 599");
});

test("a problem with an uncommon status has no made-up title", async () => {
  expect(JSON.parse((await answerOf(reject(499))).body)).toEqual({ type: "about:blank", status: 499 });
});

test("withHeaders adds headers to any reply, and stays synchronous where that is", async () => {
  expect(withHeaders("a", { "x-a": "1" }).header("x-a")).toBe("1");
  const answer = await withHeaders(Promise.resolve(O.none), new Headers({ "x-a": "1" }));
  expect([answer.status, answer.header("X-A")]).toEqual([404, "1"]);
});

test("with replaces headers of the same name, adds cookies, and leaves the original alone", () => {
  const original = text("a", { headers: { "x-a": "1", "set-cookie": "a=1" } });
  const changed = original.with({ status: 201, headers: { "X-A": "2", "Set-Cookie": "b=2" } });
  expect([changed.status, changed.header("x-a"), changed.body]).toEqual([201, "2", "a"]);
  expect(changed.headers.getSetCookie()).toEqual(["a=1", "b=2"]);
  expect(changed.without("X-A").header("x-a")).toBeUndefined();
  expect([original.status, original.header("x-a")]).toEqual([200, "1"]);
});

test("a new body drops the old one's length", () => {
  const answer = text("a", { headers: { "content-length": "1" } }).with({ body: "longer" });
  expect(answer.header("content-length")).toBeUndefined();
});
