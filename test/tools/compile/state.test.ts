// What the build step evaluates once must be unobservable: over a sequence of requests, to code that keeps state.
// biome-ignore-all lint/suspicious/noTemplateCurlyInString: the strings are source text
import { transformSync } from "esbuild";
import fc from "fast-check";
import { answerOf, request } from "routecase";
import { describe, expect, test } from "vitest";
import { compiledText, evaluate, moduleOf } from "../../support/ways.ts";

/** A module as written and as compiled. */
const bothOf = (body, file = "/app/routes.js", finish = (text) => text) => {
  const text = moduleOf(body);
  const output = compiledText(text, {}, file);
  return { written: evaluate(finish(text)), compiled: evaluate(finish(output ?? text)), output };
};

const answersOf = async (routes, targets) => {
  const answers = [];
  for (const target of targets) {
    try {
      const { status, body } = await answerOf(routes(request("GET", target, { headers: { x: "1" } })));
      answers.push(`${status} ${body}`);
    } catch (error) {
      answers.push(error.constructor.name);
    }
  }
  return answers;
};

/** Counts its calls on whatever it is given, at any depth. */
const COUNTING = `const count = (value) => Object(value) !== value ? value
  : [value.seen = (value.seen ?? 0) + 1, ...Object.values(value).map(count)];
const inner = (req, outer) => json(count(outer));`;

describe("one request's state never reaches the next", () => {
  test.each([
    ["an object in a mount's values", "", "mount(inner, { state: {} })"],
    ["a local constant", "const ctx = { state: {} };", "mount(inner, ctx)"],
    ["a local inside a literal", "const state = [];", "mount(inner, { state })"],
  ])("%s", async (_, local, handler) => {
    const { compiled, output } = bothOf(`${COUNTING}
      export default (req) => { ${local} return match(req).with([ANY, path(rest())], ${handler}).run(); };`);
    expect(output).toBeDefined();
    expect(await answersOf(compiled, ["/", "/", "/"])).toEqual(Array(3).fill("200 [1,[1,1],1]"));
  });

  test.each(["<>hi</>", "<p>hi</p>"])("the handler () => %s calls the JSX factory of its own call", (jsx) => {
    const { compiled, output } = bothOf(
      `export default (req, h, F) => match(req).with([GET, path()], () => ${jsx}).run();`,
      "/app/routes.jsx",
      (text) => {
        const { code } = transformSync(text, { loader: "jsx", jsxFactory: "h", jsxFragment: "F" });
        return code.replace(/import \{[^}]*\}/g, (names) => names.replaceAll("\n", " "));
      },
    );
    expect(output).toBeDefined();
    expect(["one", "two"].map((name) => compiled(request("GET", "/"), () => name))).toEqual(["one", "two"]);
  });
});

describe("what is the same for every request is built once", () => {
  const kindsOf = (top, args) =>
    /site\("with:(\S+)/.exec(
      compiledText(moduleOf(`${top} export default (req) => match(req).with([GET, path()], ${args}).run();`)),
    )[1];

  test.each([
    ["", 'query.int("n").default(1).and(query.flag("all")).and(query.dateTime("at"))'],
    ["", 'query.string("tag").list({ separator: "," }).and(negotiate(["text/html", "text/csv"]))'],
    ["", 'apiKey({ header: "x-key" }, (key) => key).optional().flatMap(() => header.string("a"))'],
    ["", "given(() => ({})).and(givenAsync(async () => ({}))).mapLeft((why) => why).required()"],
    [
      "const signedIn = bearer((token) => token);",
      'pipe(signedIn, Filter.and(host("a")), Filter.map((v) => v))',
    ],
    ["const REALM = process.env.REALM;", "bearer((token) => token, { realm: REALM })"],
    ['import { z } from "zod"; const Car = z.object({}); const Part = Car.partial();', "body.json(Part)"],
    ["const role = (name) => header.is('role', `is-${name}`);", 'role("admin")'],
  ])("%s %s", (top, guard) => {
    expect(kindsOf(top, `${guard}, documented({ tags: ["a"] }, returns({ 204: null }, () => 204))`)).toBe(
      "ccc",
    );
  });

  test("a mount whose values all requests share anyway", () => {
    expect(kindsOf("const db = new Map(); const inner = () => 200;", "mount(inner, { db, n: 1 })")).toBe(
      "cc",
    );
  });
});

describe("a constant that is undefined", () => {
  const module = (declared, later = "") =>
    bothOf(`${declared} const made = []; const make = (name) => (made.push(name), () => name);
      export default { made, ${later} routes: (req) => match(req)
        .with([GET, path("a")], bearer((token) => token, { realm: REALM }), make("a"))
        .otherwise(make("else")) };`).compiled;

  test("for good, as an unset environment variable is, leaves the chain compiled", () => {
    const { routes, made } = module("const REALM = process.env.NO_SUCH_REALM;");
    for (const _ of [1, 2])
      expect([routes(request("GET", "/b")), made.splice(0)]).toEqual(["else", ["else"]]);
  });

  test("for now, as a bundler's var is in an import cycle, is read again", () => {
    const { compiled } = bothOf(
      `function routes(req) { return match(req).with([GET, path(\`v\${V}\`)], () => "hit").otherwise(() => "miss"); }
       const early = routes(request("GET", "/vundefined"));
       const V = 2;
       export default { routes, early };`,
      undefined,
      (text) => text.replace("const V", "var V"),
    );
    const { routes, early } = compiled;
    expect([early, routes(request("GET", "/v2")), routes(request("GET", "/vundefined"))]).toEqual([
      "hit",
      "hit",
      "miss",
    ]);
  });
});

test("a setting that changes after the first request leaves the chain compiled", () => {
  const { routes, config, made } = bothOf(`const config = { v: "1" }, made = [];
    const make = (name) => (made.push(name), () => name);
    export default { config, made, routes: (req) => match(req).with([GET, path(config.v)], make("hit")).otherwise(make("miss")) };`).compiled;
  const ask = (target) => [routes(request("GET", target)), made.splice(0).length];
  for (let version = 1; version < 12; version++) {
    config.v = `${version}`;
    expect(ask(`/${version - 1}`)[0]).toBe("miss");
    expect(ask(`/${version}`)).toEqual(["hit", version <= 9 ? 1 : 2]);
  }
});

const VALUES = ["{}", "[]", "{ a: [{}] }", "() => 1", "/a/g", "reject(403)", "7", "SHARED"];

/** Each gives what to declare at the top, what in the routes, and the expression. */
const ROUTES_TO_A_VALUE = [
  (value) => ["", "", value],
  (value, name) => [`const ${name} = ${value};`, "", name],
  (value, name) => ["", `const ${name} = ${value};`, name],
  (value, name) => ["", `const ${name}0 = ${value}, ${name} = ${name}0;`, name],
  (value, name) => [`const ${name} = () => (${value});`, "", `${name}()`],
  (value, name) => [`const ${name} = (x) => x;`, "", `${name}(${value})`],
  (value, name) => [`const ${name} = (...all) => [...all];`, "", `${name}(${value})`],
  (value, name) => [`const ${name} = { x: ${value} };`, "", `${name}.x`],
];

const counted = "(values) => json(count(values))";
const USES = [
  (value) => `mount(inner, { value: ${value} })`,
  (value) => `mount(inner, ${value})`,
  (value) => `mountWith(${value})`,
  (value) => `documented({}, mount(inner, { deep: [${value}] }))`,
  (value) => `query.string("q").default(${value}), ${counted}`,
  (value) => `Filter.of({ value: ${value} }), ${counted}`,
  (value) => `header.string("x").refine(() => false, ${value}).recover((why) => ({ why })), ${counted}`,
  (value) => `pipe(header.string("x"), Filter.and(query.string("q").default(${value}))), ${counted}`,
  (value) => `header.string("x").map(() => ({ value: ${value} })), ${counted}`,
];

/** Cases that read what `/change` changes, each time through another name. */
const READERS = [
  '[GET, path("r", param.oneOf("c", LIST))], () => "list"',
  '[GET, path("r", ...LIST)], () => "spread"',
  '[GET, path("r", ...LIST, "m", ...OTHER)], () => "two"',
  '[GET, path("r", `${LIST}`)], () => "text"',
  '[GET, path("r", "" + LIST)], () => "sum"',
  '[GET, path("r", CONFIG.name)], () => "member"',
  'PAIR, () => "pair"',
  'pairOf(), () => "helper"',
  '[GET, path("r", "a")], bearer(() => false, CONFIG).recover((why) => ({ why })), ({ why }) => json(why.headers)',
  '[GET, path("r", "a")], negotiate(TYPES), ({ type }) => type',
  '[GET, path("r", param.oneOf("c", filled))], () => "local"',
  '[P.string.regex(/GET/y), path("r", "b")], () => "sticky"',
];

const STATE = `const SHARED = {}, LIST = ["a"], OTHER = ["b"], TYPES = ["text/a"], CONFIG = { name: "a", realm: "a" };
const PAIR = [GET, path("r", "a")]; const pairOf = () => PAIR; const mountWith = (value) => mount(inner, { value });
const add = (list, item) => list.push(item); let turn = 0;
const change = (list, other, types, config, pair) => {
  const name = turn++ % 2 ? "a" : "b";
  if (other.length) list.push(other.pop()); else list.splice(0, 2, name);
  types[0] = "text/" + name; config.name = config.realm = name; pair[1] = path("r", name);
  return name; };`;

test("compiled routes answer a sequence of requests as the written ones do, whatever state they keep", async () => {
  const keeper = fc.tuple(...[VALUES, ROUTES_TO_A_VALUE, USES].map((list) => fc.constantFrom(...list)));
  const target = fc.constantFrom(
    "/0",
    "/1",
    "/2",
    "/change",
    "/r/a",
    "/r/b",
    "/r/a/m/b",
    "/r/a/b/m",
    "/r/a,b",
  );
  let compiledCount = 0;
  const property = fc.asyncProperty(
    fc.array(keeper, { minLength: 3, maxLength: 3 }),
    fc.shuffledSubarray(READERS, { maxLength: 2 }),
    fc.array(target, { minLength: 20, maxLength: 20 }),
    async (keepers, readers, targets) => {
      const parts = keepers.map(([value, route], at) => route(value, `v${at}`));
      const cases = keepers.map(([, , use], at) => `[GET, path("${at}", rest())], ${use(parts[at][2])}`);
      const { written, compiled, output } = bothOf(`${COUNTING} ${STATE} ${parts.map(([top]) => top).join("")}
        export default (req) => { ${parts.map(([, local]) => local).join("")}
          const filled = []; add(filled, CONFIG.name);
          return match(req)${[...cases, ...readers].map((args) => `\n.with(${args})`).join("")}
            .with([GET, path("change")], () => change(LIST, OTHER, TYPES, CONFIG, PAIR))
            .otherwise(unmatched); };`);
      compiledCount += Number(output !== undefined);
      expect(await answersOf(compiled, targets)).toEqual(await answersOf(written, targets));
    },
  );
  const numRuns = Number(process.env.TABLES ?? 120);
  await fc.assert(property, { seed: 20261223, numRuns });
  expect(compiledCount).toBeGreaterThan(numRuns / 2);
});
