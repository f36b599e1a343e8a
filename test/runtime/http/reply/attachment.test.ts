import fc from "fast-check";
import { answerOf, attachment, json, reject } from "routecase";
import { expect, test } from "vitest";

const dispositionOf = (name) => attachment("", name).header("content-disposition");

test.each([
  ["report 2026.csv", 'filename="report 2026.csv"'],
  ["Übersicht €.csv", `filename="Ubersicht _.csv"; filename*=UTF-8''%C3%9Cbersicht%20%E2%82%AC.csv`],
  ["a\";b=(1)*'.txt", `filename="a_;b=(1)*'.txt"; filename*=UTF-8''a%22%3Bb%3D%281%29%2A%27.txt`],
  ["a\r\nb: 1", `filename="a__b: 1"; filename*=UTF-8''a%0D%0Ab%3A%201`],
  ["%41\\", `filename="_41_"; filename*=UTF-8''%2541%5C`],
  ["\ud800", `filename="_"; filename*=UTF-8''%EF%BF%BD`],
])("the name %j is written for old clients and new", (name, expected) => {
  expect(dispositionOf(name)).toBe(`attachment; ${expected}`);
});

test("any name reads back as it was given, from a header of plain ASCII", () => {
  const FORM = /^attachment; filename="([ !#-[\]-~]*)"(?:; filename\*=UTF-8''([\w%!.~-]+))?$/;
  const readsBack = (name) => {
    const [, plain, exact] = FORM.exec(dispositionOf(name));
    return (exact ? decodeURIComponent(exact) : plain) === name;
  };
  for (const unit of ["binary", "binary-ascii"]) {
    fc.assert(fc.property(fc.string({ unit, minLength: 1 }), readsBack), { seed: 1, numRuns: 300 });
  }
});

test("the content keeps its type, and a rejection is no download", async () => {
  const later = await attachment(Promise.resolve(json([])), "a.json");
  expect([later.header("content-type"), later.body]).toEqual(["application/json", "[]"]);
  expect((await answerOf(attachment(reject(404), "a"))).header("content-disposition")).toBeUndefined();
});

test("a name that is no string is refused", () => {
  expect(() => attachment("a.csv")).toThrow("the file's name as a string");
});
