import { accepts, contentType, host } from "routecase";
import { expect, test } from "vitest";
import { outcome, outcomeWith } from "../../../support/cases.ts";

const statusOf = async (filter, name, value) =>
  (await outcomeWith(filter, value === undefined ? {} : { [name]: value })).status ?? "passes";

test.each([
  ["Example.com", "example.COM:8080", "passes"],
  ["example.com:8080", "example.com:8080", "passes"],
  ["[::1]", "[::1]:8080", "passes"],
  ["example.com:8080", "example.com:9090", 404],
  ["example.com", "api.example.com", 404],
  ["example.com:81", "example.com:81:5", 404],
])("host(%j) with Host %j: %s", async (name, given, expected) => {
  expect(await statusOf(host(name), "host", given)).toBe(expected);
});

test("without a Host header, host reads the URL", async () => {
  expect(await outcome(host("example.com"), "https://example.com/")).toEqual({});
});

test.each([
  [undefined, "passes"],
  ["*/*", "passes"],
  ["image/png, text/*;q=0.1", "passes"],
  ["TEXT/HTML; charset=UTF-8", "passes"],
  ["application/json", 406],
  ["text/html;q=0, */*", 406],
  ["nonsense", 406],
])('accepts("text/html") with Accept %j: %s', async (given, expected) => {
  expect(await statusOf(accepts("text/html"), "accept", given)).toBe(expected);
});

test.each([
  ["text/csv", "Text/CSV ; charset=utf-8", "passes"],
  ["image/*", "image/png", "passes"],
  ["*/*", "a/b", "passes"],
  ["text/csv", "text/csv2", 415],
  ["image/*", "imagery/png", 415],
  ["*/*", undefined, 415],
])("contentType(%j) with Content-Type %j: %s", async (type, given, expected) => {
  expect(await statusOf(contentType(type), "content-type", given)).toBe(expected);
});

test("what is no media type is refused at once", () => {
  for (const selector of [accepts, contentType]) expect(() => selector("json")).toThrow("takes a media type");
});

test("the authority of the target wins over the Host header", async () => {
  const statusAt = async (name, url, sent) =>
    (await outcome(host(name), url, { headers: { host: sent } })).status ?? "passes";
  expect(await statusAt("admin.example", "http://public.example/", "admin.example")).toBe(404);
  expect(await statusAt("public.example", "http://public.example/", "admin.example")).toBe("passes");
  expect(await statusAt("a.example:443", "https://a.example/", "a.example:443")).toBe("passes");
});
