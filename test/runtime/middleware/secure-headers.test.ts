import { request, secureHeaders, text } from "routecase";
import { expect, test } from "vitest";

const ask = (changes, headers) => secureHeaders(changes)(() => text("ok", { headers }))(request("GET", "/"));

test("the defaults forbid sniffing, framing and foreign scripts", () => {
  expect(Object.fromEntries(ask().headers)).toMatchObject({
    "x-content-type-options": "nosniff",
    "x-frame-options": "SAMEORIGIN",
    "content-security-policy": expect.stringContaining("default-src 'self'"),
  });
});

test("a header can be changed, added or left out, in any letter case", () => {
  const changes = { "X-Frame-Options": "DENY", "permissions-policy": "camera=()", "Referrer-Policy": false };
  expect(Object.keys(changes).map((name) => ask(changes).header(name))).toEqual([
    "DENY",
    "camera=()",
    undefined,
  ]);
});

test("a handler's own header wins", () => {
  expect(ask({}, { "x-frame-options": "DENY" }).header("x-frame-options")).toBe("DENY");
});

test("a value that is no string is refused at once", () => {
  expect(() => secureHeaders({ "x-frame-options": true })).toThrow("a string or false");
});
