import fc from "fast-check";
import { param, path, segment } from "routecase";
import { expect, test } from "vitest";
import { valuesAt } from "../support/values.ts";

const split = (text, ...pieces) => valuesAt(path(segment(...pieces)), `/${text}`);

test("literals and params share one segment", () => {
  expect(split("a.b.md", param.string("name"), ".md")).toEqual({ name: "a.b" });
  expect(split("v2", "v", param.int("n"))).toEqual({ n: 2 });
  for (const text of [".md", "a.mdx", "a/b.md"])
    expect(split(text, param.string("name"), ".md")).toBeUndefined();
});

test("earlier params take the most", () => {
  expect(split("a.tar.gz", param.string("a"), ".", param.string("b"))).toEqual({ a: "a.tar", b: "gz" });
  expect(split("a.tar.gz", param.stem("a"), ".", param.string("b"))).toEqual({ a: "a", b: "tar.gz" });
});

test("an earlier param gives way where a later one would not parse", () => {
  expect(split("x-2024-01-02", param.string("a"), "-", param.date("on"))).toEqual({
    a: "x",
    on: new Date("2024-01-02"),
  });
  expect(split("9".repeat(17), param.int("a"), param.int("b"))).toEqual({ a: 999999999999999, b: 99 });
});

test("a long segment that does not fit is refused, however many params could split it", () => {
  const pieces = [..."abcdef"].flatMap((name) => [param.string(name), "-"]);
  expect(split("-".repeat(15_000), ...pieces, "end")).toBeUndefined();
});

test("a regex param between two others is found in a long segment, whatever its anchors and flags", () => {
  const filler = "xa.".repeat(300);
  for (const shape of [/x+/, /^x+$/, /X{2}/i, /^y$|^xx$/, /x|xx/u, /[^a.]{2}/v, /x+(?!\.)/, /(?<!\.)xx\b/]) {
    const pieces = [param.string("a"), ".", param.regex("b", shape), ".", param.string("c")];
    expect(split(`${filler}xx.${filler}`, ...pieces), `${shape}`).toEqual({
      a: filler.slice(0, -1),
      b: "xx",
      c: filler,
    });
  }
  const pieces = [param.string("a"), ".", param.regex("b", /x+/), ".", param.string("c")];
  expect(split("xa.".repeat(5000), ...pieces)).toBeUndefined();
});

// Tries every split, longest first.
const exhaustively = ([piece, ...later], text) => {
  if (piece === undefined) return text === "" ? {} : undefined;
  for (let end = text.length; end > 0; end--) {
    const taken =
      typeof piece === "string" ? text.slice(0, end) === piece && {} : piece.read(text.slice(0, end));
    const others = taken && exhaustively(later, text.slice(end));
    if (others) return { ...taken, ...others };
  }
  return undefined;
};

test("the split is the one that trying every split would find", () => {
  const KINDS = [
    [param.string, /^.+$/, String],
    [param.stem, /^[^.]+$/, String],
    [param.int, /^-?\d+$/, Number],
    [param.number, /^-?\d+(\.\d+)?$/, Number],
    [(name) => param.oneOf(name, ["a", "a1"]), /^a1?$/, String],
    [(name) => param.regex(name, /a|a-1/), /^a(-1)?$/, String],
  ];
  const pieces = fc.array(fc.constantFrom(".", "-", "a", ...KINDS), { minLength: 1, maxLength: 4 });
  const texts = fc.string({ unit: fc.constantFrom(..."a1.-"), minLength: 1, maxLength: 7 });
  let matched = 0;
  const agrees = (kinds, text) => {
    fc.pre(text !== "." && text !== "..");
    const model = kinds.map((kind, at) =>
      typeof kind === "string"
        ? kind
        : { read: (part) => kind[1].test(part) && { [`p${at}`]: kind[2](part) } },
    );
    const expected = exhaustively(model, text);
    if (expected) matched++;
    const written = kinds.map((kind, at) => (typeof kind === "string" ? kind : kind[0](`p${at}`)));
    expect(split(text, ...written)).toEqual(expected);
  };
  fc.assert(fc.property(pieces, texts, agrees), { seed: 1, numRuns: 3000 });
  expect(matched).toBeGreaterThan(100);
});
