import {
  ANY,
  GET,
  json,
  middleware,
  mount,
  P,
  path,
  pipe,
  provide,
  rest,
  router,
  setting,
  template,
  unmatched,
} from "routecase";
import { describe, expect, test } from "vitest";
import { adapters } from "../support/adapters.js";

const table = () => router({ order: "specific" }).with(P._, unmatched);
const leaf = (...more) =>
  table()
    .with([GET, path()], ...more)
    .exhaustive();
const nesting = (inner) => {
  const cases = table();
  for (const [prefix, routes] of Object.entries(inner))
    cases.with([ANY, path(template(prefix), rest())], mount(routes));
  return cases.exhaustive();
};

describe.each(adapters)("%s", (_, client) => {
  test("routers nest to any depth, and the inner ones get the outer values", async () => {
    const show = leaf((_values, _req, outer) => json(outer));
    const send = await client(
      nesting({ "/orgs/{org}": nesting({ "/cars/{id:int}": show }), "/orgs/new": leaf(() => "new") }),
    );
    expect((await send("GET", "/orgs/acme/cars/7")).json()).toEqual({ org: "acme", id: 7 });
    expect((await send("GET", "/orgs/new")).text).toBe("new");
    expect((await send("GET", "/orgs/new/cars/7")).status).toBe(404);
  });

  test.each([
    ["a", "b"],
    ["b", "a"],
  ])(
    "middleware %s on the outer router runs around %s on the inner, and alone elsewhere",
    async (outer, inner) => {
      const log = [];
      const noting = (name) =>
        middleware(async (_req, next) => {
          log.push(`${name} in`);
          const answer = await next();
          log.push(`${name} out`);
          return answer;
        });
      const page = leaf(() => `${log.push("handler")}`);
      const send = await client(
        pipe(nesting({ in: pipe(page, noting(inner)), beside: page }), noting(outer)),
      );
      await send("GET", "/in");
      expect(log.splice(0)).toEqual([
        `${outer} in`,
        `${inner} in`,
        "handler",
        `${inner} out`,
        `${outer} out`,
      ]);
      await send("GET", "/beside");
      expect(log).toEqual([`${outer} in`, "handler", `${outer} out`]);
    },
  );

  test("a router inherits configuration, and overrides it for itself alone", async () => {
    const size = setting("size", 1);
    const page = leaf(size, ({ size }) => `${size}`);
    const configured = pipe(
      nesting({ own: pipe(page, provide(size, 3)), inherited: page }),
      provide(size, 2),
    );
    const send = await client(nesting({ set: configured, unset: page }));
    const texts = [];
    for (const url of ["/set/own", "/set/inherited", "/unset"]) texts.push((await send("GET", url)).text);
    expect(texts).toEqual(["3", "2", "1"]);
  });

  test("application state is shared by its requests, and not between applications", async () => {
    const state = setting("state");
    const count = leaf(state, ({ state }) => `${++state.visits}`);
    const app = () => client(pipe(nesting({ a: count, b: count }), provide(state, { visits: 0 })));
    const [first, second] = [await app(), await app()];
    await first("GET", "/a");
    expect((await first("GET", "/b")).text).toBe("2");
    expect((await second("GET", "/b")).text).toBe("1");
  });
});
