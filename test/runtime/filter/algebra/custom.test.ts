import * as E from "fp-ts/lib/Either.js";
import * as O from "fp-ts/lib/Option.js";
import * as TE from "fp-ts/lib/TaskEither.js";
import { body, filter, filterAsync, header, not, query, reject, request } from "routecase";
import { expect, test } from "vitest";
import { outcome } from "../../../support/cases.ts";

const denied = reject(403);

test("a filter's function gives values or a rejection, bare or wrapped", async () => {
  for (const given of [{ a: 1 }, E.right({ a: 1 }), O.some({ a: 1 })]) {
    expect(await outcome(filter(() => given))).toEqual({ a: 1 });
    expect(await outcome(filterAsync(async () => given))).toEqual({ a: 1 });
  }
  for (const given of [denied, E.left(denied), E.right(denied)])
    expect(await outcome(filter(() => given))).toBe(denied);
  expect(await outcome(filterAsync(() => TE.left(denied)))).toBe(denied);
  expect((await outcome(filter(() => O.none))).status).toBe(404);
});

test("anything else is an error, and never a pass", async () => {
  for (const given of [undefined, false, true, "a"]) {
    await expect(outcome(filter(() => given))).rejects.toThrow(
      "must give an object of values or a rejection",
    );
  }
  await expect(outcome(filter(() => E.left(new Error("down"))))).rejects.toThrow("down");
});

test("a body reader's refusal inside a filter is that filter's rejection", async () => {
  const parsed = filterAsync(async (req) => ({ value: await req.json() }));
  expect((await outcome(parsed, "/", { body: "{" })).status).toBe(400);
});

test("run gives an Either where the filter is synchronous, else a TaskEither", async () => {
  expect(query.int("a").run(request("GET", "/?a=1"))).toEqual(E.right({ a: 1 }));
  expect(
    filter(() => denied)
      .required()
      .run(request("GET", "/")),
  ).toEqual(E.left(denied));
  expect(await body.text().run(request("POST", "/", { body: "a" }))()).toEqual(E.right({ body: "a" }));
});

test("a filter describes itself as plain data", () => {
  expect(
    query
      .int("page")
      .default(1)
      .and(not(header.is("X-Bot", "1")))
      .required().description,
  ).toMatchObject({
    kind: "required",
    inner: {
      kind: "and",
      left: { kind: "value", source: "query", name: "page", codec: { type: "int" }, optional: true },
      right: { kind: "not", inner: { kind: "header-is", name: "x-bot", value: "1" } },
    },
  });
});
