import fc from "fast-check";
import { none, some } from "fp-ts/lib/Option.js";
import { GET, href, match, named, param, path, query, request, rest, segment, template } from "routecase";
import { expect, test } from "vitest";

const read = (pattern, url) =>
  match(request("GET", new URL(url, "http://localhost")))
    .with([GET, pattern], (values) => values)
    .otherwise(() => undefined);

const awkward = fc.constantFrom(..."./\\%?#&=+; \t\n\0aé😀", "%2e", "%2F", "..");
const anyText = fc.oneof(fc.string({ unit: "binary" }), fc.string({ unit: awkward, maxLength: 5 }));
const isDots = (text) => text === "." || text === "..";
const filled = anyText.filter((text) => text !== "");
const word = filled.filter((text) => !isDots(text));
const DAY = 86_400_000;
const hex = (text) => (/^[0-9a-f]+$/.test(text) ? some(Number.parseInt(text, 16)) : none);

const kinds = [
  ["string", [], word],
  ["stem", [], filled.filter((text) => !text.includes("."))],
  ["int", [], fc.maxSafeInteger()],
  ["bigint", [], fc.bigInt()],
  ["number", [], fc.double({ noNaN: true, noDefaultInfinity: true })],
  ["boolean", [], fc.boolean()],
  ["uuid", [], fc.mixedCase(fc.uuid())],
  ["date", [], fc.integer({ min: -719_528, max: 2_932_896 }).map((days) => new Date(days * DAY))],
  ["oneOf", [["a/b", "ü", "50%"]], fc.constantFrom("a/b", "ü", "50%")],
  ["regex", [/x.*/s], anyText.map((text) => `x${text}`)],
  ["custom", [some], word],
];

const holds = (values, check) => fc.assert(fc.property(values, check), { seed: 6, numRuns: 300 });

test.each(kinds)("a link gives back every value of param.%s", (kind, more, values) => {
  const pattern = path("a b?", param[kind]("v", ...more), "z");
  holds(values, (v) => void expect(read(pattern, href(pattern, { v }))).toEqual({ v }));
});

test.each(kinds)("a link gives back every value of query.%s, alone and in a list", (kind, more, values) => {
  const filter = query[kind]("a &=", ...more).and(query[kind]("all", ...more).list());
  const table = named({ find: [GET, path("find"), filter] });
  holds(fc.record({ "a &=": values, all: fc.array(values, { maxLength: 3 }) }), (given) => {
    expect(table.parse(request("GET", table.href.find(given)))).toEqual({ name: "find", values: given });
  });
});

const piece = anyText.filter((text) => !isDots(text));
const joined = fc.array(piece).map((pieces) => pieces.join("/"));
const climbs = (text) => text.split("/").includes(".") || text.split(/[/\\]/).includes("..");

test.each([
  ["rest", path("a", rest("v")), fc.array(piece)],
  ["rest.string", path("a", rest.string("v")), joined.filter((text) => !climbs(text))],
  ["*name", template("/a/*v"), joined.filter((text) => text !== "" && !climbs(text))],
  ["segment", path(segment("@", param.string("v"), ".md")), filled],
])("a link gives back every value of %s", (_, pattern, values) => {
  holds(values, (v) => void expect(read(pattern, href(pattern, { v }))).toEqual({ v }));
});

test.each([
  ["a param", template("/{a}/{b}")],
  ["two params in a segment", template("/{a}.{b}")],
  ["a rest at the root", template("/{a}*")],
  ["a stem and a rest", template("/:a/*b")],
])("for any text in %s, href throws or the text comes back from the same host", (_, pattern) => {
  holds(fc.record({ a: anyText, b: anyText }), (values) => {
    let url: string;
    try {
      url = href(pattern, values);
    } catch (thrown) {
      return void expect(thrown.message).toMatch(/^href: the value of "[ab]" /);
    }
    expect(new URL(url, "http://localhost").host).toBe("localhost");
    const back = read(pattern, url);
    expect(back).toEqual({ a: values.a, ...("b" in back && { b: values.b }) });
  });
});

test.each([
  [path(), undefined, "/"],
  [path("files", rest()), undefined, "/files"],
  [path("cars", param.int("id")), { id: 7, colour: "red" }, "/cars/7"],
  [template("/@{user}/jobs:all"), { user: "a b/c@d" }, "/@a%20b%2Fc%40d/jobs:all"],
  [template("/{n:number}"), { n: 1.5e-7 }, "/0.00000015"],
  [template("/{}/{:int}/*"), { args: ["a", 2, "b/c d"] }, "/a/2/b/c%20d"],
  [template("/files/{name}*"), { name: "" }, "/files"],
  [path(param.custom("v", (text) => some(new URL(text)))), { v: new URL("a:b") }, "/a%3Ab"],
])("link %# is written as people expect", (pattern, values, url) => {
  expect(href(pattern, values)).toBe(url);
});

test.each([
  ["/{v}", "", "is empty"],
  ["/{v}", ".", 'makes the segment "."'],
  ["/{v}", "..", 'makes the segment ".."'],
  ["/.{v}", ".", 'makes the segment ".."'],
  ["/{v}", undefined, "is missing"],
  ["/{v}", 7, "must be a string"],
  ["/{v}", {}, "has no text"],
  ["/{v}", "\ud800", "has half of a surrogate pair"],
  ["/:v", "a.b", "must be text without a dot"],
  ["/{v:int}", 1.5, "must be an integer"],
  ["/{v:int}", 2 ** 53, "must be an integer"],
  ["/{v:int}", "7", "must be a number"],
  ["/{v:number}", Number.NaN, "must be a decimal number"],
  ["/{v:uuid}", "7", "must be a UUID"],
  ["/{v:a|b}", "c", "must be a or b"],
  ["/{v:date}", new Date(1), "must be a Date at midnight UTC"],
  ["/{v:date}", new Date(Number.NaN), "has no text"],
  ["/a/{v}*", "x/../y", 'makes the segment ".."'],
  ["/a/{v}*", "x\\..\\y", 'has a ".." piece'],
  ["/a/{v}*", ["x"], "must be a string"],
  ["/a/*v", "", "is empty"],
  ["/{v}*", "/example.com", 'would start the URL with "//"'],
])("%s refuses %j, which would not come back", (text, v, cause) => {
  expect(() => href(template(text), { v })).toThrow(`href: the value of "v" ${cause}`);
});

test("values that would be split or parsed into others are refused", () => {
  expect(() => href(template("/{a}-{b}"), { a: "x", b: "y-z" })).toThrow("splits another way");
  expect(() => href(path(param.custom("v", hex)), { v: 255 })).toThrow("would come back changed");
});

test("an inherited member is no value", () => {
  expect(() => href(template("/{constructor}"), {})).toThrow("is missing");
});

test("a string in place of a pattern, and a literal that no URL has, are clear errors", () => {
  expect(() => href("/cars/{id}", { id: 7 })).toThrow("from path() or template()");
  expect(() => href(path("", "example.com"))).toThrow("no URL has the segment");
});
