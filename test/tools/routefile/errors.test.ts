import fc from "fast-check";
import { expect, test } from "vitest";
import { RouteFileError } from "../../../src/tools/routefile/fault.js";
import { generate } from "../../../src/tools/routefile/generate.js";
import { generated, tableOf } from "./run.js";

const deep = `/\n${Array.from({ length: 70 }, (_, at) => `${" ".repeat(at + 1)}a\n`).join("")}`;

test.each([
  ["", "1:1", "There are no routes"],
  ["books\n  GET A", "1:1", 'Expected "/"'],
  ["use a::{\n/\n  GET A", "1:1", "does not end"],
  ["/\n  GET A\nbooks", "3:1", "must be indented"],
  ["/\n    a\n      GET A\n  b", "4:3", "lines up with no line"],
  ["/\n  a\n    GET A\n\tGET B", "4:2", "Tabs and spaces"],
  ["/\n  a\n  GET A", "2:3", "No action"],
  ["/\n  GET", "2:6", "Expected the name"],
  ["/\n  GET ->", "2:9", "Expected the name"],
  ["/\n  GET A::", "2:7", "Expected the name"],
  ["/\n  GTE A", "2:3", '"GTE" is not a method'],
  ["/\n  {id: u32", "2:11", 'Expected "}"'],
  ["/\n  {id: u32}.json", "2:12", "Nothing can follow"],
  ["/\n  {: u32}", "2:4", "Expected a name"],
  ["/\n  {id: Isbn}", "2:8", 'Unknown type "Isbn"'],
  ["/\n  {id: Vec<u8>}", "2:8", "Unknown type"],
  ["/\n  a/b", "2:4", "one segment a line"],
  ["/\n  :id", "2:3", "{id: u32}"],
  ["/\n  ..", "2:3", "No request"],
  ["/\n  a\u001b[2J", "2:4", "U+001B"],
  ["/\n  [a: u8]\n    GET A", "3:5", "under a query param"],
  ["/\n  GET A\n    b", "3:5", "Only query params"],
  ["/\n  [id: u8]\n  {id: u8}\n    GET A", "3:3", "already used in this route"],
  ["/\n  GET A\n  PUT A", "3:7", "already used on line 2"],
  ["/\n  GET unmatched", "2:7", "keeps the name"],
  ["/\n  {a: u8}\n    GET A\n  {b: i32}\n    GET B", "5:5", "line 3 takes the same requests"],
  ["/\r\n\r\n  GET -> A", "3:10", "no action A"],
  ["/\n  GET -> A\n  PUT A", "2:10", "takes only PUT"],
  ["/\n  GET -> A\n  {id: u8}\n    GET A", "2:10", "needs a value for {id}"],
  [`/\n  ${"a".repeat(501)}`, "2:3", "more than 500"],
  [deep, "66:66", "at most 64"],
  [Buffer.from("/\n  café\n    GET A", "latin1"), "2:6", "not valid UTF-8"],
])("wrong file %# is an error with its line, column and cause", async (content, place, cause) => {
  const { code, stdout, stderr } = await generated(content);
  expect([code, stdout]).toEqual([1, ""]);
  expect(stderr).toContain(`app.routes:${place}: `);
  expect(stderr).toContain(cause);
});

const LINES = [
  ..."a b 1 true {a} {b:u8} {c:f64} {d:char} {e:bool} {f:stem} {g:i128} {__proto__} [a] [h:Vec<u8>] [i:char]".split(
    " ",
  ),
];
const action = fc
  .tuple(
    fc.constantFrom("GET", "HEAD", "put", "ANY", "CONNECT"),
    fc.constantFrom(" ", " ", " ", " ", " -> "),
    fc.constantFrom(..."ABCDEFG", "A::B", "A::name", "constructor"),
  )
  .map((words) => words.join(""));

/** Trees that are mostly right, since random text would never get past the first line. */
const branches = (depth) => {
  const line = (text) => `${"  ".repeat(depth)}${text}\n`;
  if (depth > 3) return action.map(line);
  const nested = fc
    .tuple(fc.constantFrom(...LINES), branches(depth + 1))
    .map(([text, below]) => line(text) + (text[0] === "[" ? "" : below));
  return fc
    .array(fc.oneof(action.map(line), nested, nested), { minLength: 1, maxLength: 2 })
    .map((all) => all.join(""));
};

const noise = fc.oneof(
  fc.constantFrom(...'/{}[]:\t\n\r "\\#', "->", "::", ""),
  fc.string({ unit: "binary", maxLength: 3 }),
);
const files = fc
  .tuple(branches(1), fc.array(fc.tuple(fc.nat(), fc.nat(2), noise), { maxLength: 2 }))
  .map(([tree, edits]) =>
    edits.reduce(
      (text, [at, cut, added]) =>
        text.slice(0, at % text.length) + added + text.slice((at % text.length) + cut),
      `/\n${tree}`,
    ),
  );

test("any text gives a module that loads, or an error at a place in the text", () => {
  const seen = { good: 0, bad: 0 };
  fc.assert(
    fc.property(files, (text) => {
      let module: string;
      try {
        module = generate(text);
      } catch (thrown) {
        seen.bad++;
        expect(thrown).toBeInstanceOf(RouteFileError);
        const { line, column } = thrown.place;
        expect(column).toBeGreaterThan(0);
        expect(column).toBeLessThanOrEqual(text.split(/\r\n?|\n/)[line - 1].length + 1);
        return;
      }
      seen.good++;
      expect(Object.keys(tableOf(module).routes).length).toBeGreaterThan(0);
    }),
    { seed: 6, numRuns: 4000 },
  );
  expect(Math.min(seen.good, seen.bad)).toBeGreaterThan(500);
});
