import {
  ANY,
  bearer,
  cors,
  filter,
  GET,
  given,
  json,
  match,
  merge,
  middleware,
  mount,
  named,
  P,
  param,
  path,
  pipe,
  provide,
  query,
  reject,
  rest,
  router,
  setting,
  signedCookie,
  text,
  unmatched,
} from "routecase";
import { lintRoutes } from "routecase/lint";
import { expect, test, vi } from "vitest";

const byId = [GET, path("users", param.string("id"))];
const me = [GET, path("users", "me")];
const served = () => "served";

/** An inline `match` with these cases, each given as the arguments of its `with`. */
const tableOf =
  (...cases) =>
  (req) =>
    cases.reduce((chain, args) => chain.with(...args), match(req)).otherwise(unmatched);

const verdictsOn = async (routes, options?) => {
  const at = (each) => `${each.table}.${each.case}`;
  return (await lintRoutes(routes, options)).diagnostics.map(
    (each) => `${each.rule} ${at(each)}${each.related.map((other) => ` < ${at(other)}`).join("")}`,
  );
};

test("a table built from configuration is proved, with the message and example of the command", async () => {
  const pages = JSON.parse('["about", "me"]');
  const routes = tableOf(
    [byId, served],
    ...pages.map((page) => [[GET, path(page === "me" ? "users" : "x", page)], served]),
  );
  expect(await lintRoutes(routes)).toEqual({
    diagnostics: [
      {
        rule: "unreachable-case",
        severity: "error",
        message: expect.stringMatching(
          /^GET \/users\/me is unreachable: GET \/users\/\{id\} at case 1 takes/,
        ),
        table: 1,
        case: 3,
        related: [{ table: 1, case: 1 }],
        example: { method: "GET", path: "/users/me" },
      },
    ],
    summary: { expressions: 1, cases: 3, unanalyzed: 0 },
  });
});

test("it runs no guard, handler or middleware", async () => {
  const ran = vi.fn();
  await lintRoutes(
    pipe(tableOf([byId, filter(ran), () => ran()], [me, bearer(ran), served]), middleware(ran)),
  );
  expect(ran).not.toHaveBeenCalled();
});

test.each([
  ["an injected filter", filter((req) => (req.header("x") ? {} : reject(404)))],
  [
    "a chain",
    bearer(served)
      .refine(({ user }) => user === "ada")
      .required(),
  ],
  ["a predicate", (req) => req.header("x") === "1"],
])("%s that guards both cases hides the second", async (_name, guard) => {
  expect(await verdictsOn(tableOf([byId, guard, served], [me, guard, served]))).toEqual([
    "unreachable-case 1.2 < 1.1",
  ]);
});

test("a given may answer each case differently, so it proves nothing and is not passed over", async () => {
  const guard = given(({ id }) => (id === "me" ? reject(404) : {}));
  expect(await verdictsOn(tableOf([byId, guard, served], [me, guard, served]))).toEqual([
    "shadowed-case 1.2 < 1.1",
    "unanalyzed-case 1.2 < 1.1",
  ]);
});

test("one filter may read a setting that two tables have otherwise", async () => {
  const on = setting("on", false);
  const guard = filter((req) => (on.get(req) ? {} : reject(404)));
  const routes = merge(tableOf([me, guard, served]), pipe(tableOf([me, guard, served]), provide(on, true)));
  expect(await verdictsOn(routes)).toEqual(["unanalyzed-case 2.1 < 1.1"]);
});

test("an optional cookie above the same cookie is reported", async () => {
  const session = signedCookie("user", "s".repeat(32));
  expect(await verdictsOn(tableOf([me, session.optional(), served], [me, session, served]))).toEqual([
    expect.stringMatching(/ 1\.2 < 1\.1$/),
  ]);
});

test("the warnings are those of the command", async () => {
  const routes = tableOf([me, query.int("limit").default(9), served], [byId, served]);
  expect(await verdictsOn(routes)).toEqual(["guard-falls-through 1.1 < 1.2"]);
  expect(await verdictsOn(tableOf([me, bearer(served), served], [byId, () => text("No", 404)]))).toEqual([]);
});

test("cases are judged through mounts, merges and the library's middleware, with their full paths", async () => {
  const inner = router().with(me, served).with(P._, unmatched).exhaustive();
  const first = tableOf([[GET, path("api", "users", param.string("id"))], ({ id }) => json({ id })]);
  const routes = merge(
    pipe(first, cors({ origins: "*" })),
    tableOf([[ANY, path("api", rest())], mount(inner)]),
  );
  expect((await lintRoutes(routes)).diagnostics).toMatchObject([
    {
      table: 3,
      case: 1,
      message: expect.stringMatching(/^GET \/api\/users\/me is unreachable: .* at case 1 of table 1/),
    },
  ]);
});

test("a router that is mounted twice has a dead case only if it is dead in both places", async () => {
  const inner = tableOf([me, served]);
  const under = (prefix) => [[ANY, path(prefix, rest())], mount(inner)];
  const hiding = (prefix) => [[GET, path(prefix, "users", "me")], served];
  expect(await verdictsOn(tableOf(hiding("a"), under("a"), under("b")))).toEqual([]);
  expect(await verdictsOn(tableOf(hiding("a"), hiding("b"), under("a"), under("b")))).toEqual([
    "unreachable-case 2.1 < 1.1 < 1.2",
  ]);
});

test.each([
  [
    "middleware",
    pipe(
      tableOf([byId, served]),
      middleware((req, next) => (req.header("x") ? next() : unmatched(req))),
    ),
  ],
  ["a handler", tableOf([byId, ({ id }, req) => (id === "me" ? unmatched(req) : id)])],
])("%s that may answer unmatched makes a note, and no error", async (_name, first) => {
  expect(await verdictsOn(merge(first, tableOf([me, served])))).toEqual(["unanalyzed-case 2.1 < 1.1"]);
});

test("what cannot be seen is named, and is an error with strict", async () => {
  const legacy = () => "anything";
  const { diagnostics, summary } = await lintRoutes(tableOf([[ANY, path("old", rest())], mount(legacy)]), {
    strict: true,
  });
  expect(diagnostics).toMatchObject([
    { rule: "unanalyzed-case", severity: "error", message: expect.stringContaining('"legacy" at /old') },
  ]);
  expect(summary.unanalyzed).toBe(1);
});

test("a combinator of ts-pattern's is a note, and hides nothing", async () => {
  expect(await verdictsOn(tableOf([[P.not(GET), path(rest())], served], [me, served]))).toEqual([
    "unanalyzed-case 1.1",
  ]);
});

test("a named table is judged by its names", async () => {
  const page = (part) => [GET, path(part)];
  const { diagnostics } = await lintRoutes(
    named({ a: page("a"), b: page("b"), both: page(param.regex("x", /a|b/)) }),
  );
  expect(diagnostics).toMatchObject([
    { rule: "unreachable-case", name: "both", related: [{ name: "a" }, { name: "b" }] },
  ]);
});

test("a table that can miss is non-exhaustive, and overlaps are reported when asked for", async () => {
  expect(await verdictsOn((req) => match(req).with(me, served).run())).toEqual(["non-exhaustive 1.2"]);
  const crossing = tableOf([byId, served], [[GET, path(param.string("kind"), "me")], served]);
  expect(await verdictsOn(crossing)).toEqual([]);
  expect(await verdictsOn(crossing, { overlaps: true })).toEqual(["overlap 1.2 < 1.1"]);
});

test("anything but routes is refused", async () => {
  await expect(lintRoutes(router())).rejects.toThrow("exhaustive");
});
