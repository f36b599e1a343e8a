import * as O from "fp-ts/lib/Option.js";
import { cookie, header, param, path, query } from "routecase";
import { describe, expect, test } from "vitest";
import { outcome, outcomeWith } from "../support/cases.ts";
import { valuesAt } from "../support/values.ts";

const UUID = "123e4567-e89b-12d3-A456-426614174000";
const even = (text) => (Number(text) % 2 === 0 ? O.some({ half: text / 2 }) : O.none);

// The function, its further arguments, what it takes with the value that it gives, and what it refuses.
const KINDS = [
  ["string", [], { a: "a", "a b": "a b", "a/b": "a/b", "a.b": "a.b" }, []],
  ["stem", [], { readme: "readme" }, ["a.md", ".a", "a."]],
  [
    "int",
    [],
    { 0: 0, "-0": 0, "-1": -1, "007": 7, 9007199254740991: 2 ** 53 - 1 },
    ["1e3", "0x10", "+1", "1.0", "-", "1 1", "Infinity", "9007199254740992", "-9007199254740992"],
  ],
  ["bigint", [], { "9007199254740993": 9007199254740993n, "-07": -7n }, ["1n", "0x1", "1.0"]],
  ["number", [], { 1: 1, "-1.50": -1.5 }, ["1e3", ".5", "1.", "1,5", "NaN", "Infinity", "9".repeat(400)]],
  ["boolean", [], { true: true, false: false }, ["TRUE", "1", "truefalse"]],
  [
    "uuid",
    [],
    { [UUID]: UUID },
    [UUID.slice(1), `${UUID}0`, UUID.replaceAll("-", ""), UUID.replace("e", "g")],
  ],
  [
    "date",
    [],
    { "2024-02-29": new Date(Date.UTC(2024, 1, 29)) },
    ["2023-02-29", "2024-2-9", "2024-02-29T00:00", "20240229"],
  ],
  ["oneOf", [["a", "b.c"]], { a: "a", "b.c": "b.c" }, ["A", "ab", "bxc", "length"]],
  ["regex", [/a|b+/], { a: "a", bb: "bb" }, ["ab", "ba", "xa"]],
  ["custom", [even], { 4: { half: 2 } }, ["3"]],
];

const statusAsUndefined = (given) => (given.status === 400 ? undefined : given);
const READERS = {
  param: (kind, args, text) => valuesAt(path(param[kind]("v", ...args)), `/${encodeURIComponent(text)}`),
  query: (kind, args, text) =>
    outcome(query[kind]("v", ...args), `/?v=${encodeURIComponent(text)}`).then(statusAsUndefined),
  header: (kind, args, text) => outcomeWith(header[kind]("v", ...args), { v: text }).then(statusAsUndefined),
  cookie: (kind, args, text) =>
    outcomeWith(cookie[kind]("v", ...args), { cookie: `v=${encodeURIComponent(text)}` }).then(
      statusAsUndefined,
    ),
};

describe.each(Object.entries(READERS))("%s", (_source, read) => {
  test.each(KINDS)("%s takes its own kind of text and no other", async (kind, args, taken, refused) => {
    for (const [text, v] of Object.entries(taken)) expect(await read(kind, args, text), text).toEqual({ v });
    for (const text of [...refused, ""]) expect(await read(kind, args, text), text).toBeUndefined();
  });
});

test("a date is real exactly where the calendar has it", () => {
  const pattern = path(param.date("on"));
  const two = (number) => String(number).padStart(2, "0");
  for (const year of ["0000", "0099", "1900", "2000", "2023", "2024", "2100"]) {
    for (let month = 0; month <= 13; month++) {
      for (let day = 0; day <= 32; day++) {
        const text = `${year}-${two(month)}-${two(day)}`;
        const real = new Date(text).toJSON()?.startsWith(text);
        expect(valuesAt(pattern, `/${text}`)?.on.toJSON(), text).toBe(
          real ? `${text}T00:00:00.000Z` : undefined,
        );
      }
    }
  }
});

test("a line break or another script's digit does not slip past a shape", () => {
  for (const url of ["/1%0A", "/%0A1", "/١"]) expect(valuesAt(path(param.int("n")), url)).toBeUndefined();
  expect(valuesAt(path(param.regex("r", /^a$/m)), "/a%0Ab")).toBeUndefined();
});

test("an expression keeps its flags and groups, and no state between requests", () => {
  const pattern = path(param.regex("r", /(a)\1/gi));
  expect([valuesAt(pattern, "/aA"), valuesAt(pattern, "/aA")]).toEqual([{ r: "aA" }, { r: "aA" }]);
  expect(valuesAt(path(param.regex("r", /\p{L}/u)), "/é")).toEqual({ r: "é" });
});

test("a custom param may give undefined as its value", () => {
  expect(valuesAt(path(param.custom("v", () => O.some(undefined))), "/a")).toStrictEqual({ v: undefined });
});

test("wrong arguments are named", () => {
  expect(() => param.regex("r", "a+")).toThrow(/takes a regular expression/);
  expect(() => param.oneOf("o", "ab")).toThrow(/takes a list of strings/);
  expect(() => valuesAt(path(param.custom("c", Number)), "/1")).toThrow(/must return an fp-ts Option/);
  expect(() => valuesAt(path(param.int()), "/1")).toThrow(/name of a param must be a string/);
  expect(() => query.int()).toThrow(/takes the name to read/);
});
