import { expect, test } from "vitest";
import { brief, IMPORTS, moduleOf, reportOn, verdictsOn } from "../../support/lint.ts";

const after = (pattern, before) => verdictsOn([pattern, '[GET, path("cars", "7")]'], { before });

test.each([
  ["a constant", 'const CARS = "cars";', '[GET, path(CARS, "7")]'],
  ["a composed path", 'const cars = path("cars");', '[GET, path(cars, param.int("id"))]'],
  ["as const and satisfies", 'const car = [GET, path("cars", "7")] as const satisfies unknown;', "car!"],
  ["a spread of parts", 'const parts = ["cars", "7"] as const;', "[GET, path(...parts)]"],
  [
    "a spread of patterns",
    'const all = [[PUT, path()], [GET, path("cars", "7")]];',
    ".with(...all, () => 200)",
  ],
  ["an enum", 'enum Kind { Cars = "cars" }', '[GET, path(Kind.Cars, "7")]'],
  ["an enum's values", 'enum Id { A = "7" }', '[GET, path("cars", param.oneOf("id", Object.values(Id)))]'],
  ["an object", 'const paths = { car: path("cars", "7") }; const { car } = paths;', "[GET, car]"],
  // biome-ignore lint/suspicious/noTemplateCurlyInString: it is source text
  ["joined text", 'const noun = "car";', '[GET, path(`${noun}s`, "" + 7)]'],
  ["a helper", "const get = (...parts) => [GET, path(...parts)];", 'get("cars", "7")'],
  [
    "a helper with a default and an if",
    'function item(noun, id = "7") { if (!noun) return path(); return path(noun, id); }',
    '[GET, item("cars")]',
  ],
  ["new RegExp", 'const digits = new RegExp("[0-9]+");', '[GET, path("cars", param.regex("id", digits))]'],
])("a pattern is read through %s", (_name, before, pattern) => {
  expect(after(pattern, before)).toEqual(["unreachable-case 3 < 2"]);
});

test.each([
  ["a variable that is assigned again", 'let noun = "cars"; noun = other();', '[GET, path(noun, "7")]'],
  [
    "a list that is changed",
    'const parts = ["cars", "7"]; parts.push(process.argv[2]);',
    "[GET, path(...parts)]",
  ],
  ["a choice made at run time", 'const noun = () => (beta ? "cars" : "boats");', '[GET, path(noun(), "7")]'],
  [
    "a helper that may return early",
    'function noun() { if (beta) return; return "cars"; }',
    '[GET, path(noun(), "7")]',
  ],
  [
    "a helper that returns from a loop",
    'function noun() { for (const x of y) return x; return "cars"; }',
    '[GET, path(noun(), "7")]',
  ],
  ["a helper that never ends", "const noun = () => noun();", '[GET, path(noun(), "7")]'],
  ["constants that define each other", "const a = b; const b = a;", '[GET, path(a, "7")]'],
])("%s is not guessed at", (_name, before, pattern) => {
  expect(after(pattern, before)).toEqual(["unanalyzed-case 2"]);
});

test("a local name shadows an import and an outer constant", () => {
  const source = `${IMPORTS} const noun = "cars";
    export const routes = (req) => { const noun = "boats"; const GET = POST; return match(req)
      .with([GET, path(noun)], () => 200)
      .with([ANY, path("cars")], () => 200)
      .with([POST, path("boats")], () => 200)
      .otherwise(unmatched); };`;
  expect(brief(reportOn({ "app.ts": source }))).toEqual(["unreachable-case 5 < 3"]);
});

test("ts-pattern expressions over other values are left alone", () => {
  const source = `import { match, P } from "ts-pattern";
    export const size = (shape) => match(shape).with(P._, () => 1).with(["GET", "a"], () => 2).exhaustive();
    export const text = "abc".with(0).with(0);`;
  expect(reportOn({ "app.ts": source })).toMatchObject({ diagnostics: [], summary: { expressions: 0 } });
});

test("a router() is read across statements and through a loop over known data", () => {
  const source = `${IMPORTS} const cases = router();
    for (const noun of ["cars", "boats"]) cases.with([GET, path(noun)], () => noun);
    cases.with([GET, path("boats")], () => 200);
    export default cases.otherwise(unmatched);`;
  expect(brief(reportOn({ "app.ts": source }))).toEqual(["unreachable-case 3 < 2"]);
});

test("a case that is added only sometimes leaves a note on what it then hides", () => {
  const source = `${IMPORTS} const cases = router();
    if (beta) cases.with([GET, path("boats")], () => 200);
    cases.with([GET, path("boats")], () => 200);
    export default cases.otherwise(unmatched);`;
  expect(brief(reportOn({ "app.ts": source }))).toEqual(["unanalyzed-case 3 < 2"]);
});

test("a chain of thousands of cases is read to its end", () => {
  const cases = Array.from({ length: 5000 }, (_, at) => `[GET, path("r${at}", param.int("id"))]`);
  const report = reportOn({ "app.ts": moduleOf([...cases, '[GET, path("r0", "1")]']) });
  expect(brief(report)).toEqual(["unreachable-case 5002 < 2"]);
  expect(report.summary).toEqual({ files: 1, expressions: 1, cases: 5001, unanalyzed: 0 });
});
