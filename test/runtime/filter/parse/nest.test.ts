import { body, query } from "routecase";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { outcome, outcomeOfBody } from "../../../support/cases.ts";

const inQuery = async (text) => {
  const given = await outcome(query.schema(z.any()), `/?${text}`);
  return given.query ?? given;
};
const inForm = async (text) => {
  const given = await outcomeOfBody(body.form(), "application/x-www-form-urlencoded", text);
  return given.body ?? given;
};

describe.each([
  ["a query", inQuery],
  ["a form", inForm],
])("in %s", (_name, read) => {
  test.each([
    ["a=1&a=2", { a: ["1", "2"] }],
    ["a[]=1", { a: ["1"] }],
    ["a[b]=1&a.c=2", { a: { b: "1", c: "2" } }],
    ["a%5Bb%5D=1", { a: { b: "1" } }],
    ["a[b.c]=1", { a: { "b.c": "1" } }],
    ["a[1][b]=y&a[0][b]=x", { a: [{ b: "x" }, { b: "y" }] }],
    ["a[999999999]=1", { a: { 999999999: "1" } }],
    ["a[][b]=1&a[][c]=2&a[][b]=3", { a: [{ b: "1", c: "2" }, { b: "3" }] }],
    ["a[][b][]=1&a[][b][]=2", { a: [{ b: ["1", "2"] }] }],
    ["a=1&a[0]=2", { a: ["1", "2"] }],
    ["a=50%&%zz=1", { a: "50%", "%zz": "1" }],
    ["a[=1&.b=2", { "a[": "1", ".b": "2" }],
  ])("%s is %j", async (text, expected) => {
    expect(await read(text)).toEqual(expected);
  });

  test("a key used both for a value and for a group is a 400, and neither is dropped", async () => {
    for (const text of ["a=1&a[b]=2", "a[b]=2&a=1"]) {
      expect(await read(text)).toMatchObject({
        status: 400,
        detail: expect.stringMatching(/both as a value/),
      });
    }
  });

  test("__proto__ and constructor are plain data", async () => {
    const fields = await read("__proto__[admin]=1&constructor.prototype.admin=1");
    expect(JSON.stringify(fields)).toBe(
      '{"__proto__":{"admin":"1"},"constructor":{"prototype":{"admin":"1"}}}',
    );
    expect([fields.admin, {}.admin]).toEqual([undefined, undefined]);
  });
});

test("a form is in the charset that a browser wrote into its _charset_ field", async () => {
  expect(await inForm("a=caf%E9+%80&_charset_=windows-1252")).toMatchObject({ a: "café €" });
});
