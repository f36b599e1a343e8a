import { runInNewContext } from "node:vm";
import { type } from "arktype";
import fc from "fast-check";
import * as E from "fp-ts/lib/Either.js";
import * as O from "fp-ts/lib/Option.js";
import {
  apiKey,
  basic,
  bearer,
  body,
  Filter,
  filter,
  filterAsync,
  GET,
  given,
  givenAsync,
  html,
  json,
  not,
  path,
  query,
  redirect,
  reject,
  toFetch,
} from "routecase";
import { match as tsMatch } from "ts-pattern";
import { describe, expect, test } from "vitest";
import { ask, outcome, tables } from "../../../support/cases.ts";
import { compiledText, evaluate, moduleOf } from "../../../support/ways.ts";

const CASES = `.with([GET, path()], guard, () => "guarded").with([GET, path()], () => "next").run()`;
const inlineText = moduleOf(`export default (guard) => (req) => match(req)${CASES};`);

/** Each way to match, as a function from a guard to routes: its case, and an open one after it. */
const WAYS = {
  inline: evaluate(inlineText),
  router: evaluate(moduleOf(`export default (guard) => router()${CASES};`)),
  compiled: evaluate(compiledText(inlineText)),
};
const inTsPattern = (guard) => (req) =>
  tsMatch(req)
    .with([GET, path()], guard, () => "guarded")
    .otherwise(() => "next");

/** Which case answered, or else the status. */
const send = async (routes, scheme = "Bearer") => {
  const headers = { authorization: `${scheme} YTpi`, "x-key": "k" };
  const response = await toFetch(routes, { onError() {} })(new Request("http://localhost/", { headers }));
  return response.status === 200 ? response.text() : response.status;
};

const open = Filter.of({});
const closed = Filter.left(reject(409));

/** Each place where a function of the user's decides, by its role. */
const PLACES = {
  step: [
    filter,
    filterAsync,
    given,
    givenAsync,
    (fn) => open.chain(fn),
    (fn) => open.chainAsync(fn),
    (fn) => closed.recover(fn),
  ],
  verifier: [bearer, basic, (fn) => bearer(fn).optional(), (fn) => apiKey({ header: "x-key" }, fn)],
  predicate: [(fn) => fn, (fn) => open.refine(fn), (fn) => open.refine(fn, reject(403))],
};

/** Every kind of value, with the roles in which it says "pass", or the status if it is a reply. */
const KINDS = [
  ...[
    () => ({}),
    () => ({ id: 1 }),
    () => [1],
    () => new Date(0),
    () => ({ _tag: "Left", left: 1, id: 1 }),
  ].map((make) => [make, "step verifier predicate"]),
  ...[true, 1, 403, "ada", 1n, Symbol("a")].map((value) => [() => value, "verifier predicate"]),
  [() => new Uint8Array(1), "verifier predicate"],
  ...[0, 0n].map((value) => [() => value, "verifier"]),
  ...[undefined, null, false, "", Number.NaN].map((value) => [() => value, ""]),
  ...[
    () => [],
    () => new Set(),
    () => new Map(),
    () => new Error("no"),
    () => new DOMException("no"),
    () => type("string")(1),
    () => runInNewContext("new TypeError('no')"),
    () => reject(403),
    () => reject(503),
    () => O.none,
    () => E.left(reject(403)),
    () => E.left("no"),
    () => E.left(undefined),
    () => E.left(new Error("no")),
    () => ({ ...E.left(reject(403)), more: 1 }),
    () => Object.create({ _tag: "None", pipe() {} }),
    () => Promise.reject(new Error("no")),
    () => new Blob(["no"]),
    () => new ReadableStream(),
    () => (function* () {})(),
    () => open,
    () => {
      throw new Error("no");
    },
  ].map((make) => [make, ""]),
  [() => redirect("/login", 302), "", 302],
  [() => json({}, 403), "", 403],
  [() => html`<p>Sign in</p>`.with({ status: 401 }), "", 401],
  [() => new Response("no", { status: 402 }), "", 402],
  [() => E.left(json({}, 403)), "", 403],
];

const WRAPPERS = [
  (make) => async () => make(),
  (make) => () => async () => make(),
  (make) => () => make,
  // biome-ignore lint/suspicious/noThenProperty: a query builder is such a thenable
  (make) => () => ({ then: (resolve) => resolve(make()) }),
  (make) => () => E.right(make()),
  (make) => () => O.some(make()),
];

/** Combinators that pass exactly where their filter does. */
const AROUND = [
  (self) => self.and(open),
  (self) => open.and(self),
  (self) => self.or(closed),
  (self) => closed.or(self),
  (self) => self.map(() => ({})),
  (self) => self.chain(() => ({})),
  (self) => self.refine(() => true),
  (self) => self.recover(() => reject(410)),
  (self) => self.mapLeft(() => reject(410)),
  (self) => self.orElse(() => closed),
  (self) => closed.orElse(() => self),
  (self) => self.flatMap(() => open),
  (self) => open.flatMap(() => self),
  (self) => open.tap(() => self),
  (self) => not(not(self)),
  (self) => self.required(),
];

const places = Object.entries(PLACES).flatMap(([role, list]) => list.map((place) => ({ role, place })));

const check = async ({ role, place }, [make, passesIn, status], wrappers, arounds) => {
  const placed = place(wrappers.reduce((inner, wrap) => wrap(inner), make));
  const guard = placed.description ? arounds.reduce((inner, around) => around(inner), placed) : placed;
  const scheme = place === basic ? "Basic" : "Bearer";
  const [first, ...others] = await Promise.all(Object.values(WAYS).map((way) => send(way(guard), scheme)));
  const what = `${role} ${place} returning ${make}`;
  expect(others, what).toEqual([first, first]);
  expect(first === "guarded", what).toBe(passesIn.includes(role));
  if (status) expect(first, what).toBe(status);
  // There a filter that waits is a 500, and a plain predicate is ts-pattern's own business.
  if (placed.description) expect([first, 500], what).toContain(await send(inTsPattern(guard), scheme));
};

test("in every place, a value admits a request only if it says pass, and a reply is the answer at once", async () => {
  for (const place of places) for (const kind of KINDS) await check(place, kind, [], []);
});

test("that holds however the value is wrapped and the filter combined, in all ways to match", () =>
  fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...places),
      fc.constantFrom(...KINDS),
      fc.array(fc.constantFrom(...WRAPPERS), { maxLength: 3 }),
      fc.array(fc.constantFrom(...AROUND), { maxLength: 3 }),
      check,
    ),
    { seed: 10, numRuns: 600 },
  ));

test("map, mapLeft and the rejection of refine let in nothing that refuses", async () => {
  for (const [make, passesIn] of KINDS) {
    expect(await send(WAYS.inline(closed.mapLeft(make)))).not.toBe("guarded");
    expect(await send(WAYS.inline(open.refine(() => false, make)))).not.toBe("guarded");
    // Lists and streams are values to `map`, on their way to a next step.
    if (passesIn === "" && !/\[\]|Set|Map|Blob|Stream|function\*/.test(make)) {
      expect(await send(WAYS.inline(open.map(make))), `${make}`).toBe(500);
    }
  }
});

describe.each(tables)("%s", (_name, table) => {
  const answerTo = (guard, url = "/") =>
    ask(table([[GET, path()], guard, () => "in"]), "GET", url, { headers: { authorization: "Bearer a" } });

  test("a guard's reply is sent whole", async () => {
    const answer = await answerTo(bearer(() => undefined).recover(() => redirect("/login")));
    expect([answer.header("location"), answer.rejection]).toEqual(["/login", undefined]);
  });

  test("a predicate that cannot read the request ends the match, so a case that refuses is never skipped", async () => {
    for (const isDebug of [(req) => req.query.has("debug"), async (req) => req.query.has("debug")]) {
      for (const guard of [isDebug, open.refine((_, req) => isDebug(req))]) {
        const routes = table([[GET, path()], guard, () => reject(403)], [[GET, path()], () => "in"]);
        expect(
          (await toFetch(routes)(new Request(`http://localhost/?debug${"&a".repeat(1001)}`))).status,
        ).toBe(400);
      }
    }
  });

  test("an error or no row from a verifier is a 401, and a predicate's rejection is its own", async () => {
    const statusOf = async (guard) => (await answerTo(guard)).status;
    expect([await statusOf(bearer(() => new Error())), await statusOf(bearer(() => []))]).toEqual([401, 401]);
    expect(await statusOf(() => reject(403))).toBe(403);
    expect(await statusOf(open.refine(() => E.left(reject(403)), reject(409)))).toBe(403);
    expect(await statusOf(open.refine(() => O.none, reject(409)))).toBe(409);
  });
});

describe("where a filter could not tell, not() fails with its rejection", () => {
  const crowded = `/?debug=1${"&a".repeat(1001)}`;
  const debug = query.string("debug");
  const down = bearer(() => reject(503));
  const init = { headers: { authorization: "Bearer a" }, body: "four" };

  test.each([
    ["too many keys", not(debug), 400],
    ["a verifier that is down", not(down), 503],
    ["a verifier's error", not(bearer(() => new Error())), 401],
    ["a body past its limit", not(body.text({ limit: 1 })), 413],
    ["a reader inside a filter", not(filter((req) => ({ query: req.query }))), 400],
    ["either side of or", not(closed.or(down).or(closed)), 503],
    ["a rejection that was replaced", not(debug.recover(() => reject(404)).mapLeft(() => reject(410))), 400],
    ["three negations", not(not(not(down))), 503],
  ])("%s", async (_name, guard, status) => {
    expect((await outcome(guard, crowded, init)).status).toBe(status);
  });

  test("a value that is absent or does not parse does not hold", async () => {
    expect([await outcome(not(debug)), await outcome(not(query.int("a")), "/?a=x")]).toEqual([{}, {}]);
  });
});
