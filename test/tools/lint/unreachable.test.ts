import * as routecase from "routecase";
import { describe, expect, test } from "vitest";
import { brief, IMPORTS, matchOf, moduleOf, reportOn, verdictsOn } from "../../support/lint.ts";

const get = (parts) => `[GET, path(${parts})]`;
const before = 'const verify = (token) => token === "good"; const signedIn = bearer(verify);';

/** The line of the case that really takes a request, in a table of these cases. */
const takerOf = async (cases, { method, path, headers }) => {
  const spied = cases.map((written, at) => `.with(${written}, () => "${at + 2}")`);
  const names = Object.keys(routecase).join(", ");
  const routes = new Function(`{ ${names} }`, `${before} return ${matchOf(spied)}`)(routecase);
  return Number(await routes(routecase.request(method, path, { headers })));
};

describe.each([
  ["a param of another name", [get('"cars", param.string("brand")'), get('"cars", param.string("model")')]],
  ["a literal under a rest", [get('"files", rest("segments")'), get('"files", "abc.txt"')]],
  ["a literal after a string", [get('"student", param.string("id")'), get('"student", "umm"')]],
  ["four digits after an int", [get('param.int("n")'), get('param.regex("y", /[0-9]{4}/)')]],
  ["a number's literal after an int", [get('"n", param.int("n")'), get('"n", "42"')]],
  ["an int after a bigint", [get('param.bigint("n")'), get('param.int("n")')]],
  ["a real date after a date", [get('param.date("day")'), get('"2024-02-29"')]],
  ["a uuid after a stem", [get('param.stem("name")'), get('param.uuid("id")')]],
  [
    "a mixed segment after a wider one",
    [get('segment(param.string("n"), ".md")'), get('segment(param.int("n"), ".md")')],
  ],
  ["oneOf after each of its literals", [get('"a"'), get('"b"'), get('param.oneOf("x", ["a", "b"])')]],
  ["two methods after each of them", [get(""), "[PUT, path()]", '[method("GET", "PUT"), path()]']],
  [
    "a rest after its empty and longer forms",
    [get('"f"'), get('"f", param.string("x"), rest()'), get('"f", rest()')],
  ],
  ["HEAD after GET", [get(""), "[HEAD, path()]"]],
  ["a case after P._", ["P._", get('"cars"')]],
  ["a method after P.not of another", ["[P.not(GET), path()]", "[POST, path()]"]],
  ["a case after a P.union that holds it", [`P.union(${get('"a"')}, ${get('"b"')})`, get('"b"')]],
  ["a case behind the same guard", [`${get("")}, query.int("page")`, `${get("")}, query.int("page")`]],
  [
    "a case behind a weaker guard",
    [`${get("")}, query.string("page")`, `${get("")}, query.int("page").and(host("a.test"))`],
  ],
  [
    "a case behind a guard and its opposite",
    [`${get("")}, host("a.test")`, `${get("")}, not(host("a.test"))`, get("")],
  ],
  ["a path after its template", ['[GET, template("/cars/{id:int}/{rest}*")]', get('"cars", "7", "wheels"')]],
  ["a template after a wider one", ['[GET, template("/pages/:name")]', '[GET, template("/pages/{id:int}")]']],
])("%s", (_name, cases) => {
  test("is unreachable, and its example really goes to a covering case", async () => {
    const report = reportOn({ "app.ts": moduleOf(cases, { before }) });
    const earlier = cases.slice(0, -1).map((_, at) => at + 2);
    expect(brief(report)).toEqual([`unreachable-case ${cases.length + 1} < ${earlier.join(" ")}`]);
    const [{ example, message }] = report.diagnostics;
    expect(await takerOf(cases.slice(-1), example)).toBe(2);
    expect(message).toContain(`goes to line ${await takerOf(cases, example)}.`);
  });
});

test.each([
  ["a word after an int", [get('"student", param.int("id")'), get('"student", "umm"')]],
  [
    "a number past the safe range after an int",
    [get('"n", param.int("n")'), get('"n", "99999999999999999999"')],
  ],
  ["a day that never was after a date", [get('param.date("day")'), get('"2023-02-29"')]],
  ["GET after HEAD", ["[HEAD, path()]", get("")]],
  ["HEAD after the plain string GET", ['["GET", path()]', "[HEAD, path()]"]],
  ["a rest after rest.string, which refuses ..", [get('rest.string("a")'), get("rest()")]],
  ["a case behind a stronger guard", [`${get("")}, query.int("page")`, `${get("")}, query.string("page")`]],
  ["a case behind a predicate", [`${get("")}, (req) => req.headers.has("x")`, get("")]],
  ["a case behind a custom param", [get('param.custom("x", parse)'), get('"a"')]],
  ["a case behind another verifier", [`${get("")}, signedIn`, `${get("")}, bearer(other).required()`]],
])("%s is reachable", (_name, cases) => {
  expect(verdictsOn(cases, { before }).filter((line) => !line.startsWith("guard-falls"))).toEqual([]);
});

test("a custom param can be covered, though nothing is known of what it accepts", () => {
  const cases = [get('param.string("x")'), get('param.custom("x", parse)')];
  expect(verdictsOn(cases)).toEqual(["unreachable-case 3 < 2"]);
});

test("any case behind a required guard is unreachable, whatever the guard tests", () => {
  for (const guard of [
    "signedIn.required()",
    "filter(check).required()",
    "pipe(signedIn, Filter.required)",
  ]) {
    expect(verdictsOn([`${get("")}, ${guard}`, get("")], { before })).toEqual(["unreachable-case 3 < 2"]);
  }
});

test("one dead pattern of several is named, and the case's others are not", () => {
  const report = reportOn({ "app.ts": moduleOf([get('"b"'), `${get('"a"')}, ${get('"b"')}`]) });
  expect(brief(report)).toEqual(["unreachable-case 3 < 2"]);
  expect(report.diagnostics[0].message).toMatch(/^Pattern 2 of this case, GET \/b, is unreachable/);
});

test("related leaves out a case that the cover can spare", () => {
  const cases = [
    get('"a"'),
    get('"c"'),
    get('param.regex("x", /[ab]/)'),
    get('param.oneOf("x", ["a", "b"])'),
  ];
  expect(verdictsOn(cases)).toEqual(["unreachable-case 5 < 4"]);
});

test("a pattern that is itself dead still counts towards its case's cover", () => {
  const cases = [get(""), `${get("")}, [PUT, path()]`, '[method("GET", "PUT"), path()]'];
  expect(verdictsOn(cases)).toEqual(["unreachable-case 3 < 2", "unreachable-case 4 < 3"]);
});

test("the advice is to move a narrower case, but not a repeat", () => {
  const adviceOn = (cases) => reportOn({ "app.ts": moduleOf(cases) }).diagnostics[0].message;
  expect(adviceOn([get("rest()"), get('"a"')])).toContain("Move it above that case");
  expect(adviceOn([get('param.string("a")'), get('param.string("b")')])).toContain("remove one of the two");
});

test("a named table is judged in the order written, with the tables under it", () => {
  const source = `${IMPORTS}
    const admin = named({ user: [GET, path("users", param.int("id"))] });
    export const table = named({
      any: [GET, path("admin", "users", param.string("name"))],
      show: [GET, path("cars", param.string("brand"))],
      add: [GET, path("cars", "new")],
      admin: under(path("admin"), admin),
    });`;
  const report = reportOn({ "app.ts": source });
  expect(brief(report)).toEqual(["unreachable-case 2 < 4", "unreachable-case 6 < 5"]);
  expect(report.diagnostics[0].message).toMatch(/^"admin.user" \(GET \/admin\/users\/\{id:int\}\)/);
});

test("an order-free table is judged by specificity, not by the order written", () => {
  const verdicts = (options, cases) =>
    brief(reportOn({ "app.ts": moduleOf(cases).replace("(req) => match(req)", `router(${options})`) }));
  const cases = ['[GET, template("/cars/{name}")]', '[GET, template("/cars/new")]'];
  expect(verdicts("", cases)).toEqual(["unreachable-case 3 < 2"]);
  expect(verdicts('{ order: "specific" }', cases)).toEqual([]);
  const outranked = [get('param.oneOf("x", ["a", "b"])'), get('"a"'), get('"b"')];
  expect(verdicts('{ order: "specific" }', outranked)).toEqual(["unreachable-case 2 < 3 4"]);
  const tied = [get('param.regex("x", /a+/)'), get('param.regex("x", /a|b/)')];
  expect(verdicts('{ order: "specific" }', tied)).toEqual(["invalid-pattern 3 < 2"]);
});
