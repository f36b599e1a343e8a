import fc from "fast-check";
import { none, some } from "fp-ts/lib/Option.js";
import {
  ANY,
  answerOf,
  GET,
  HEAD,
  method,
  mount,
  P,
  POST,
  PUT,
  param,
  path,
  query,
  request,
  rest,
  router,
  segment,
  template,
  unmatched,
} from "routecase";
import { expect, test } from "vitest";

const get = (pattern) => [GET, typeof pattern === "string" ? template(pattern) : path(pattern)];
const regex = (shape) => param.regex("v", shape);

const tableOf = (patterns) => {
  const cases = router({ order: "specific" }).with(P._, unmatched);
  for (const pattern of patterns) cases.with(pattern, () => 200);
  return cases;
};

const winner = (patterns, verb, url) => patterns[tableOf(patterns).exhaustive().find(verb, url).index - 1];
const statusOf = async (routes, verb, url) => (await answerOf(routes(request(verb, url)))).status;

test.each([
  ["a literal beats a param", get("/a/new"), get("/a/{id}"), "/a/new"],
  ["a param beats a rest", get("/a/{id}"), get("/a/*"), "/a/1"],
  ["the end of a path beats a rest", get("/a"), get("/a/*"), "/a"],
  ["a longer prefix beats a shorter", get("/a/b/*"), get("/a/*"), "/a/b/c"],
  ["the leftmost difference decides", get("/a/{x}/{y}"), get("/{x}/b/c"), "/a/b/c"],
  ["a typed param beats a string", get("/{id:int}"), get("/{id}"), "/1"],
  ["an integer beats a number", get("/{id:int}"), get("/{id:number}"), "/1"],
  ["a stem beats a string", get("/:name"), get("/{name}"), "/a"],
  ["a mixed segment beats a string", get("/{name}.md"), get("/{name}"), "/a.md"],
  ["more literal text beats less", get("/{name}.tar.gz"), get("/{name:int}.{more}"), "/1.tar.gz"],
  ["a narrower param beside the same text wins", get("/{n:int}.json"), get("/{n}.json"), "/1.json"],
  ["a segment of one param is that param", get(regex(/a/)), get(segment(param.string("s"))), "/a"],
  ["a rest that needs text beats one that does not", get("/*all"), get("/{all}*"), "/a"],
  ["one method beats two", get("/a"), [method("GET", "PUT"), path("a")], "/a"],
  ["a method beats ANY", get("/a"), [ANY, path("a")], "/a"],
  ["the path counts before the method", [ANY, path("a")], get("/{x}"), "/a"],
])("%s, in either order", (_, narrow, wide, url) => {
  expect(winner([narrow, wide], "GET", url)).toBe(narrow);
  expect(winner([wide, narrow], "GET", url)).toBe(narrow);
});

test("HEAD goes to its own case where there is one, and else to GET", () => {
  const [page, head, other] = [get("/a"), [HEAD, path("a")], get("/b")];
  expect(winner([page, head, other], "HEAD", "/a")).toBe(head);
  expect(winner([page, head, other], "HEAD", "/b")).toBe(other);
});

test("only cases that match the whole request compete", () => {
  const patterns = [get("/a/new/edit"), get("/a/{id}/photos"), [PUT, template("/a/{id}/edit")]];
  expect(winner(patterns, "GET", "/a/new/photos")).toBe(patterns[1]);
  expect(winner(patterns, "PUT", "/a/new/edit")).toBe(patterns[2]);
});

test("once a case is chosen, neither its guard nor its inner routes fall back to another", async () => {
  const inner = router().with(P._, unmatched).exhaustive();
  const routes = tableOf([get("/*")])
    .with(get("/sync"), query.int("n"), () => 200)
    .with(
      get("/async"),
      async () => false,
      () => 200,
    )
    .with([ANY, path("inner", rest())], mount(inner))
    .exhaustive();
  const statuses = ["/sync?n=1", "/sync", "/async", "/inner/x", "/else"].map((url) =>
    statusOf(routes, "GET", url),
  );
  expect(await Promise.all(statuses)).toEqual([200, 400, 404, 404, 200]);
});

test("a miss is a 404, or a 405 that lists the methods of every case for the path", async () => {
  const routes = tableOf([get("/a"), [POST, template("/{x}")]]).exhaustive();
  expect(await statusOf(routes, "GET", "/a/b")).toBe(404);
  expect((await answerOf(routes(request("PUT", "/a")))).header("allow")).toBe("GET, HEAD, POST");
});

test("a tie is an error at construction that names both cases, with an example", () => {
  expect(() => tableOf([get("/cars/{id}"), get("/cars/{name}")]).exhaustive()).toThrow(
    "case 2 (GET /cars/{id}) and case 3 (GET /cars/{name}) are equally specific, and both take GET /cars/1",
  );
});

test.each([
  [get("/a"), get("/a")],
  [get("/"), [method("GET"), path()]],
  [get("/a/*"), get("/a/{more}*")],
  [get("/*a"), get("/*b")],
  [get("/{a:uuid}/{b:date}/{c:number}/:d"), get("/{:uuid}/{:date}/{:number}/:e")],
  [get("/{a:x|y}"), get("/{a:y|z}")],
  [get("/a{x}"), get("/{x}b")],
  [get("/{x:int}-{y}"), get("/{x}-{y:int}")],
  [get(regex(/[a-p]+/)), get(regex(/[0-9m-z]+/))],
  [get(regex(/\w{3,}/)), get(regex(/[a-f]{0,4}/))],
  [get(regex(/.*\.json/)), get(regex(/draft-.*/))],
  [get(regex(/(?!1)\w+/)), get(regex(/[1a]+/))],
  [get(regex(/ABC/i)), get(regex(/abc/))],
  [get(regex(/\p{L}+/u)), get(regex(/[а-я]{2}/))],
  [get(regex(/(.)\1/)), get(regex(/z+/))],
  [
    [method("GET", "PUT"), path("a")],
    [method("PUT", "POST"), path("a")],
  ],
  [
    [ANY, path("a")],
    [P._, path("a")],
  ],
])("either() gives tie %# as a Left, with a request that both cases take", (a, b) => {
  const { _tag, left } = tableOf([a, b]).either();
  expect([_tag, left?.length, left?.[0].cases]).toEqual(["Left", 1, [1, 2]]);
  const { example } = left[0];
  for (const pattern of [a, b]) expect(winner([pattern], example.method, example.path)).toBe(pattern);
});

test.each([
  [get("/a"), [POST, path("a")]],
  [get("/{a:x|y}"), get("/{a:w|z}")],
  [get("/{a}.md"), get("/{a}.js")],
  [get(regex(/[a-z]+/)), get(regex(/[0-9]+/))],
  [get(regex(/a{2}/)), get(regex(/a{3,}/))],
  [get("/{id}/a"), get("/{name}/b")],
])("pair %# shares no request, so either() gives the routes as a Right", (a, b) => {
  const { _tag, right } = tableOf([a, b]).either();
  expect([_tag, typeof right?.find]).toEqual(["Right", "function"]);
});

test("either() lists every tie, and guards do not break one", () => {
  const cases = tableOf([get("/a"), get("/b"), get("/a")]).with(get("/b"), query.int("n"), () => 200);
  expect(cases.either().left.map((conflict) => conflict.cases)).toEqual([
    [1, 3],
    [2, 4],
  ]);
});

test("two custom params in one place tie, since nothing can tell them apart", () => {
  const only = (word) => get(param.custom("v", (text) => (text === word ? some(text) : none)));
  expect(tableOf([only("left"), only("right")]).either()._tag).toBe("Left");
});

test("a pattern that cannot be ranked is a clear error", () => {
  expect(() => tableOf([[P.union(GET, PUT), path("a")]]).exhaustive()).toThrow("cannot rank case 2");
});

test("a table is refused in every order, or gives every request to the same case in every order", () => {
  const pathOf = (pieces, ends) =>
    fc
      .tuple(fc.array(fc.constantFrom(...pieces), { maxLength: 2 }), fc.constantFrom(...ends))
      .map(([first, last]) => `/${[...first, ...last].join("/")}`);
  const pattern = fc.tuple(
    fc.constantFrom(GET, HEAD, PUT, ANY, method("GET", "PUT"), method("PUT", "POST")),
    pathOf(["a", "1", "{}", "{:int}", "{:a|b}", "{:b|1}", "a{}", "{}1"], [[], ["*"]]).map(template),
  );
  const orders = fc
    .array(pattern, { minLength: 2, maxLength: 8 })
    .chain((all) => fc.tuple(fc.constant(all), fc.shuffledSubarray(all, { minLength: all.length })));
  const ask = fc.tuple(fc.constantFrom("GET", "HEAD", "PUT"), pathOf(["a", "b", "1", "a1"], [[], ["a"]]));
  let built = 0;
  fc.assert(
    fc.property(orders, fc.array(ask, { minLength: 20 }), ([written, shuffled], asks) => {
      const [first, second] = [tableOf(written).either(), tableOf(shuffled).either()];
      expect(second.left?.length).toBe(first.left?.length);
      if (first.left) return;
      built++;
      for (const [verb, url] of asks) {
        expect(shuffled[second.right.find(verb, url).index - 1]).toBe(
          written[first.right.find(verb, url).index - 1],
        );
      }
    }),
    { seed: 6, numRuns: 300 },
  );
  expect(built).toBeGreaterThan(100);
});
