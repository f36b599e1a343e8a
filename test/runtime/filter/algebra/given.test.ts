import * as TE from "fp-ts/lib/TaskEither.js";
import {
  ANY,
  answerOf,
  bearer,
  Filter,
  filter,
  GET,
  given,
  givenAsync,
  json,
  mount,
  named,
  not,
  P,
  param,
  path,
  pipe,
  query,
  redirect,
  reject,
  request,
  rest,
  router,
  toFetch,
} from "routecase";
import { match as tsMatch } from "ts-pattern";
import { describe, expect, test, vi } from "vitest";
import { ask, outcome, tables } from "../../../support/cases.ts";
import { observe, ways } from "../../../support/ways.ts";

const [a, b] = [Filter.of({ a: 1 }), Filter.of({ b: 2 })];
const closed = Filter.left(reject(409));
const seeing = given((values) => ({ seen: { ...values } }));
const car = [GET, path(param.int("id"))];

describe.each(tables)("%s", (_name, table) => {
  const seenBy = async (guard) =>
    JSON.parse((await ask(table([car, guard, ({ seen }) => json(seen)]), "GET", "/7")).body);

  test.each([
    ["on the left", a.and(b).and(seeing)],
    ["on the right", a.and(b.and(seeing))],
    ["around or", a.and(closed.or(b.and(seeing.required())))],
    ["around map and recover", a.and(b.and(seeing.map((values) => values).recover(() => reject(410))))],
    ["around flatMap and orElse", a.flatMap(() => b.and(closed.orElse(() => seeing)))],
    ["in a pipe", pipe(a, Filter.and(b), Filter.and(givenAsync((seen) => TE.right({ seen }))))],
  ])("given sees the path's values and the earlier ones, nested %s", async (_how, guard) => {
    expect(await seenBy(guard)).toEqual({ id: 7, a: 1, b: 2 });
  });

  test("it sees no later value, and none of a branch that failed or of values that were replaced", async () => {
    expect(await seenBy(seeing.and(a))).toEqual({ id: 7 });
    expect(await seenBy(a.and(closed).or(seeing))).toEqual({ id: 7 });
    expect(await seenBy(a.map(() => ({ c: 3 })).and(seeing))).toEqual({ id: 7, c: 3 });
  });

  test("it sees them under not, and gets the request second", async () => {
    const routes = table([
      car,
      not(given(({ id }, req) => (id === 7 && req.method === "GET" ? {} : reject(403)))),
      () => "in",
    ]);
    expect([(await ask(routes, "GET", "/7")).status, (await ask(routes, "GET", "/8")).status]).toEqual([
      404, 200,
    ]);
  });

  test("inside mounts it sees the outer values, which the inner ones hide and the handler does not get", async () => {
    const inner = table([car, seeing, (values) => json(values)]);
    const middle = table([[ANY, path(param.string("id"), rest())], b, mount(inner)]);
    const routes = table([[ANY, path(param.string("org"), rest())], a, mount(middle)]);
    expect(JSON.parse((await ask(routes, "GET", "/acme/x/7")).body)).toEqual({
      id: 7,
      seen: { org: "acme", a: 1, b: 2, id: 7 },
    });
  });

  test("filter keeps its one argument", async () => {
    const read = vi.fn(() => ({}));
    await ask(table([car, a.and(filter(read)), () => "in"]), "GET", "/7");
    expect(read.mock.calls[0]).toHaveLength(1);
  });
});

test.each(Object.entries(ways))("%s: given sees the values in with and in when", async (_name, way) => {
  const routes =
    way(`.with([GET, path(param.int("id"))], query.int("n").and(given(({ id, n }) => ({ sum: id + n }))), ({ sum }) => "sum " + sum)
    .when(query.int("m").and(given(({ m }) => ({ twice: m * 2 }))), ({ twice }) => "twice " + twice).otherwise(unmatched)`);
  expect([
    (await observe(routes, "GET", "/7?n=1")).text,
    (await observe(routes, "GET", "/?m=2")).text,
  ]).toEqual(["sum 8", "twice 4"]);
});

test("a router that is called with outer values hands them to given", async () => {
  const routes = router()
    .with(P._, seeing, ({ seen }) => json(seen))
    .run();
  expect((await answerOf(routes(request("GET", "/"), { org: 1 }))).body).toBe('{"org":1}');
});

test("in a named table it sees the path's values, and its reply is what the rejection sends", async () => {
  const table = named({ car: [...car, given(({ id }) => (id === 7 ? { known: true } : redirect("/7")))] });
  expect(table.parse(request("GET", "/7"))).toEqual({ name: "car", values: { id: 7, known: true } });
  expect((await answerOf(table.parse(request("GET", "/8")).rejection)).header("location")).toBe("/7");
});

describe("where no case hands it values", () => {
  test.each([
    ["reads", ({ id, owner }) => (id === owner ? {} : reject(403))],
    ["asks for", (values) => ("id" in values ? reject(403) : {})],
    ["copies", (values) => ({ ...values }).id === 7 ? reject(403) : {}],
  ])(
    "a function that %s a missing one throws, and ts-pattern's match lets no one in",
    async (_name, read) => {
      const [handler, onError] = [vi.fn(), vi.fn()];
      for (const guard of [
        given(read),
        not(given(read)),
        given(read).or(a),
        given(read).recover(() => ({})),
      ]) {
        const routes = (req) => tsMatch(req).with(car, guard, handler).run();
        expect((await toFetch(routes, { onError })(new Request("http://localhost/7"))).status).toBe(500);
        expect(() => guard.run(request("GET", "/7"))).toThrow("which no earlier filter gives");
      }
      expect(handler).not.toHaveBeenCalled();
    },
  );

  test("what earlier filters give is enough", async () => {
    const guard = bearer((token) => token)
      .and(query.string("owner"))
      .and(given(({ user, owner }) => ({ mine: user === owner })));
    expect((await outcome(guard, "/?owner=ada", { headers: { authorization: "Bearer ada" } })).mine).toBe(
      true,
    );
  });
});
