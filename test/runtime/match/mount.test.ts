import fc from "fast-check";
import { ANY, bearer, body, GET, json, mount, POST, param, path, query, rest, unmatched } from "routecase";
import { match as tsMatch } from "ts-pattern";
import { describe, expect, test, vi } from "vitest";
import { adapters } from "../../support/adapters.ts";
import { ask, inline, tables } from "../../support/cases.ts";

const shown = (req, outer) => json({ segments: req.segments, outer });
const seen = async (routes, url, init) => JSON.parse((await ask(routes, "GET", url, init)).body);

describe.each(tables)("%s", (_name, table) => {
  test.each(adapters)(
    "a mount takes whole segments, and its root with or without a slash, %s",
    async (_, client) => {
      const send = await client(
        table(
          [[ANY, path("c", rest())], mount(table([[GET, path()], () => "root"]))],
          [[GET, path("cart")], () => "cart"],
        ),
      );
      const responses = await Promise.all(["/cart", "/c", "/c/"].map((target) => send("GET", target)));
      expect(responses.map(({ text }) => text)).toEqual(["cart", "root", "root"]);
    },
  );

  test("the inner routes see the remaining segments, decoded once, and the whole URL and body", async () => {
    const inner = table([
      [POST, path(rest("all"))],
      body.text(),
      (values, req) => json([values, req.url.pathname]),
    ]);
    const routes = table([[ANY, path(param.string("a"), rest())], mount(inner)]);
    const answer = await ask(routes, "POST", "/a%2Fb/%2541//c%2Fd", { body: "sent" });
    expect(JSON.parse(answer.body)).toEqual([
      { all: ["%41", "", "c/d"], body: "sent" },
      "/a%2Fb/%2541//c%2Fd",
    ]);
  });

  test("params and filter values pass through every depth, and the inner of a name wins", async () => {
    const signedIn = bearer(async (token) => token);
    const team = table([[ANY, path(param.string("team"), param.int("id"), rest())], mount(shown)]);
    const org = table([[ANY, path("teams", rest())], query.int("page").default(1), mount(team)]);
    const routes = table([[ANY, path(param.string("org"), param.int("id"), rest())], signedIn, mount(org)]);
    expect(await seen(routes, "/acme/1/teams/red/2/x", { headers: { authorization: "Bearer ada" } })).toEqual(
      {
        segments: ["x"],
        outer: { org: "acme", user: "ada", page: 1, team: "red", id: 2 },
      },
    );
  });

  test("a guard on the mount's case protects the whole group, and hides which paths it has", async () => {
    const inner = vi.fn();
    const routes = table([[ANY, path("admin", rest())], bearer(() => undefined), mount(inner)]);
    for (const url of ["/admin", "/admin/a/b", "/x/../admin/a"])
      expect((await ask(routes, "PUT", url)).status).toBe(401);
    expect(inner).not.toHaveBeenCalled();
  });

  test("the inner answer is final, a miss too", async () => {
    const routes = table([[ANY, path("a", rest())], mount(table())], [[GET, path(rest())], () => "later"]);
    expect((await ask(routes, "GET", "/a/b")).status).toBe(404);
  });

  test("an outer value named __proto__ is plain data", async () => {
    const routes = table([
      [ANY, path(param.string("__proto__"), rest())],
      mount((_req, outer) => json(outer)),
    ]);
    expect((await ask(routes, "GET", "/x")).body).toBe('{"__proto__":"x"}');
  });

  test("a mount on a path without rest() is an error that says so", async () => {
    await expect(ask(table([[GET, path("a")], mount(shown)]), "GET", "/a")).rejects.toThrow("ends in rest()");
  });

  test("a mounted router answers as its flattened table does", async () => {
    const parts = (prefix) =>
      fc
        .array(fc.constantFrom("a", "1", param.int, param.string), { maxLength: 2 })
        .map((kinds) => kinds.map((kind, at) => (typeof kind === "string" ? kind : kind(prefix + at))));
    const guards = fc.constantFrom(
      () => true,
      query.int("n"),
      bearer(async () => undefined),
    );
    const written = fc.tuple(
      fc.constantFrom(GET, POST, ANY),
      parts("inner"),
      fc.constantFrom([], [rest("r")]),
      guards,
    );
    const urls = fc
      .tuple(
        fc.array(fc.constantFrom("a", "a", "1", "1", "a%2Fb", ""), { maxLength: 4 }),
        fc.constantFrom("", "?n=1"),
      )
      .map(([segments, search]) => `/${segments.join("/")}${search}`);
    const statuses = new Set();
    const same = async (first, second, cases, method, url) => {
      const under = (prefix, outer) =>
        table(
          ...cases.map(([methods, own, tail, guard], index) => [
            [methods, path(...prefix, ...own, ...tail)],
            guard,
            (values) => json({ index, ...outer, ...values }),
          ]),
        );
      // Guarded, since a router refuses an `unmatched` that an empty prefix would hide.
      const mountedAt = (prefix, inner) => table([[ANY, path(...prefix, rest())], () => true, mount(inner)]);
      const nested = mountedAt(
        first,
        mountedAt(second, (req, outer) => under([], outer)(req)),
      );
      const [actual, expected] = [
        await ask(nested, method, url),
        await ask(under([...first, ...second]), method, url),
      ];
      statuses.add(expected.status);
      expect([actual.status, [...actual.headers], actual.body]).toEqual([
        expected.status,
        [...expected.headers],
        expected.body,
      ]);
    };
    const methods = fc.constantFrom("GET", "POST", "OPTIONS");
    const property = fc.asyncProperty(
      parts("a"),
      parts("b"),
      fc.array(written, { maxLength: 5 }),
      methods,
      urls,
      same,
    );
    await fc.assert(property, { seed: 6, numRuns: 600 });
    expect([...statuses].sort()).toEqual([200, 204, 400, 401, 404, 405]);
  });
});

test("mount works in ts-pattern's own match, with params and without", async () => {
  const routes = (req) =>
    tsMatch(req)
      .with([ANY, path("a", param.int("n"), rest())], mount(shown))
      .with([ANY, path("b", rest())], mount(shown))
      .otherwise(unmatched);
  expect(await seen(routes, "/a/1/x")).toEqual({ segments: ["x"], outer: { n: 1 } });
  expect(await seen(routes, "/b/x")).toEqual({ segments: ["x"], outer: {} });
});

test("a second argument supplies values of its own", async () => {
  expect((await seen(inline([[ANY, path(rest())], mount(shown, { db: 1 })]), "/")).outer).toEqual({ db: 1 });
});
