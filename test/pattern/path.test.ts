import { param, path, rest, segment } from "routecase";
import { expect, test } from "vitest";
import { valuesAt } from "../support/values.ts";

test("path() is the root and nothing else", () => {
  expect(valuesAt(path(), "/")).toEqual({});
  expect(valuesAt(path(), "/a")).toBeUndefined();
});

test("a path matches the whole of the request's, not a prefix", () => {
  expect(valuesAt(path("a", "b"), "/a/b")).toEqual({});
  for (const url of ["/a", "/a/b/c", "/a/bc", "/a//b"]) expect(valuesAt(path("a", "b"), url)).toBeUndefined();
});

test("a path may be a part of another", () => {
  const car = path("cars", param.int("carId"));
  const photo = path(path(), "v1", car, path("photos", rest("names")));
  expect(valuesAt(photo, "/v1/cars/7/photos/a")).toEqual({ carId: 7, names: ["a"] });
});

test("rest takes zero or more segments, empty ones too", () => {
  const files = path("f", rest("all"));
  expect(valuesAt(files, "/f")).toEqual({ all: [] });
  expect(valuesAt(files, "/f/")).toEqual({ all: [] });
  expect(valuesAt(files, "/f/a//b%2Fc/")).toEqual({ all: ["a", "", "b/c"] });
  expect(valuesAt(path("f", rest()), "/f/a")).toEqual({});
});

test("no other part takes an empty segment", () => {
  for (const part of ["", param.string("a"), param.regex("a", /x*/), param.oneOf("a", [""]), segment()]) {
    expect(valuesAt(path(part, "b"), "//b")).toBeUndefined();
  }
});

test("rest.string joins the segments, and never gives a piece that climbs", () => {
  const files = path("f", rest.string("file"));
  expect(valuesAt(files, "/f/a/..b/c..")).toEqual({ file: "a/..b/c.." });
  expect(valuesAt(files, "/f")).toEqual({ file: "" });
  for (const url of ["/f/..%2Fa", "/f/a%2F..", "/f/a%2F%2E%2E%2Fb", "/f/..%5Ca"]) {
    expect(valuesAt(files, url), url).toBeUndefined();
  }
});

test.each(["__proto__", "constructor"])("a param named %s is plain data", (name) => {
  for (const part of [param.string(name), segment(param.string(name)), rest(name)]) {
    const values = valuesAt(path(part), "/x");
    expect(Object.entries(values)).toEqual([[name, part.kind === "rest" ? ["x"] : "x"]]);
    expect(Object.getPrototypeOf(values)).toBe(Object.prototype);
  }
});

test("what the types refuse is refused at run time too, in words", () => {
  expect(() => path(param.int("a"), segment(param.int("a"))).parts).toThrow('The name "a" is used twice');
  expect(() => path(path(rest()), "a").parts).toThrow("rest() must be the last part");
  expect(() => path("a/b").parts).toThrow("Write one part for each segment");
  expect(() => path(segment("a/", param.int("b"))).parts).toThrow("Write one part for each segment");
  expect(() => path(segment(rest())).parts).toThrow("segment() takes strings and params");
  expect(() => path(7).parts).toThrow(/path\(\) takes .* not 7/);
});
