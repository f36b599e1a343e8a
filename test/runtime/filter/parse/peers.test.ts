// The reader of keys beside URLSearchParams and qs. docs/forms.md lists where it differs on purpose.
import fc from "fast-check";
import qs from "qs";
import { body, query } from "routecase";
import { expect, test } from "vitest";
import { z } from "zod";
import { outcome, outcomeOfBody } from "../../../support/cases.ts";

const FORM = "application/x-www-form-urlencoded";
const [anyQuery, anyForm, anyParts] = [query.schema(z.any()), body.form(), body.multipart(z.any())];
const inForm = (text) => outcomeOfBody(anyForm, FORM, text);

const textOf = (units, minLength = 1) =>
  fc.string({ unit: fc.constantFrom(...units), minLength, maxLength: 5 });

test("flat keys are read as URLSearchParams reads them, unless it would have to replace bytes", async () => {
  const seen = new Set();
  const agrees = async (text) => {
    const theirs = new URL(`http://localhost/?${text}`).searchParams;
    const ours = await inForm(text);
    seen.add(ours.status);
    const replaced = [...theirs].flat().join().includes("\ufffd");
    expect(ours.status).toBe(replaced ? 400 : undefined);
    if (replaced) return;
    const lone = (values) => (values.length === 1 ? values[0] : values);
    expect(ours.body).toEqual(
      Object.fromEntries([...theirs.keys()].map((key) => [key, lone(theirs.getAll(key))])),
    );
  };
  const pieces = textOf("a b = = + % %2 %26 %3D %61 %C3 %C3%A9 %EF%BB%BF é ? ; , 0".split(" "), 0);
  const texts = fc.array(pieces, { maxLength: 4 }).map((pairs) => pairs.join("&"));
  await fc.assert(fc.asyncProperty(texts, agrees), { seed: 1, numRuns: 500 });
  expect(seen).toEqual(new Set([undefined, 400]));
});

const name = textOf(["a", "b", "é", " ", "&", "=", "%", "+"]);
const leaf = textOf(["a", "1", "é", " ", "&", "=", "%", "+", ",", ".", "[", "]"]);
const objectOf = (value) => fc.dictionary(name, value, { minKeys: 1, maxKeys: 3, noNullPrototype: true });
const listOf = (value, minLength = 1) => fc.array(value, { minLength, maxLength: 3 });
const flatLists = fc.oneof(leaf, listOf(leaf, 2));

test.each([
  [
    { arrayFormat: "indices" },
    objectOf(fc.oneof(flatLists, listOf(objectOf(flatLists)), listOf(listOf(leaf)))),
  ],
  [
    { arrayFormat: "indices", allowDots: true },
    objectOf(fc.oneof(objectOf(flatLists), listOf(objectOf(leaf)))),
  ],
  [{ arrayFormat: "brackets" }, objectOf(fc.oneof(listOf(leaf), objectOf(listOf(leaf))))],
  [{ arrayFormat: "repeat", format: "RFC1738" }, objectOf(fc.oneof(flatLists, objectOf(flatLists)))],
])(
  "what qs writes with %j is read back alike in a query, a form and a multipart form",
  async (options, data) => {
    const comesBack = async (sent) => {
      const text = qs.stringify(sent, options);
      const parts = new FormData();
      for (const [key, value] of new URLSearchParams(text)) parts.append(key, value);
      expect((await outcome(anyQuery, `/?${text}`)).query).toEqual(sent);
      expect((await inForm(text)).body).toEqual(sent);
      expect((await outcome(anyParts, "/", { body: parts })).body).toEqual(sent);
      for (const [key, value] of Object.entries(sent)) {
        if ([value].flat().every((item) => typeof item === "string"))
          expect(await outcome(query.string(key).list(), `/?${text}`)).toEqual({ [key]: [value].flat() });
      }
    };
    await fc.assert(fc.asyncProperty(data, comesBack), { seed: 2, numRuns: 40 });
  },
);

test("keys in any order are read as qs reads them, or are a 400 where qs mixes a value with a group", async () => {
  const seen = new Set();
  const agrees = async (keys) => {
    const text = keys.map((key, at) => `${key}=${at}`).join("&");
    const ours = await inForm(text);
    seen.add(ours.status);
    if (ours.status) expect(ours.detail).toMatch("both as a value and as a group");
    else expect(ours.body).toEqual(qs.parse(text, { allowDots: true }));
  };
  const keys = fc.array(fc.constantFrom("a", "b[]", "c[x]", "c.y", "c[z][]", "d.x", "d.x.y", "e[0]"), {
    maxLength: 6,
  });
  await fc.assert(fc.asyncProperty(keys, agrees), { seed: 3, numRuns: 200 });
  expect(seen).toEqual(new Set([undefined, 400]));
});

test.each([
  ["r[][n]=a&r[][n]=b", { r: [{ n: "a" }, { n: "b" }] }, { r: [{ n: ["a", "b"] }] }],
  ["a[1]=x&a[5]=y", { a: { 1: "x", 5: "y" } }, { a: ["x", "y"] }],
  ["a.b=1", { a: { b: "1" } }, { "a.b": "1" }],
  ["toString=1", { toString: "1" }, {}],
  ["[a]=1&b[c]d=2", { "[a]": "1", "b[c]d": "2" }, { a: "1", b: { c: "2" } }],
  ["a=%41%", { a: "A%" }, { a: "%41%" }],
])("on purpose, %s is %j and not qs's %j", async (text, ours, theirs) => {
  expect([(await inForm(text)).body, qs.parse(text)]).toEqual([ours, theirs]);
});
