import * as E from "fp-ts/lib/Either.js";
import * as TE from "fp-ts/lib/TaskEither.js";
import { Filter, filter, not, pipe, query, reject } from "routecase";
import { describe, expect, test, vi } from "vitest";
import { outcome } from "../../../support/cases.ts";

const [a, b] = [query.int("a"), query.int("b")];
const refusing = (status) => filter(() => reject(status));

const asMethod = (self, name, ...args) => self[name](...args);
const inPipe = (self, name, ...args) => pipe(self, Filter[name](...args));

describe.each([
  ["as a method", asMethod],
  ["in a pipe", inPipe],
])("%s", (_name, apply) => {
  test("and gives the values of both, and stops at the first failure", async () => {
    expect(await outcome(apply(a, "and", b), "/?a=1&b=2")).toEqual({ a: 1, b: 2 });
    const second = vi.fn();
    expect((await outcome(apply(a, "and", filter(second)))).status).toBe(400);
    expect(second).not.toHaveBeenCalled();
  });

  test("or fails with the more telling rejection, in either order", async () => {
    expect((await outcome(apply(refusing(404), "or", refusing(401)))).status).toBe(401);
    expect((await outcome(apply(refusing(401), "or", refusing(415)))).status).toBe(401);
  });

  test("map replaces the values, and sees the request", async () => {
    const mapped = apply(a, "map", ({ a }, req) => ({ both: req.method + a }));
    expect(await outcome(mapped, "/?a=1")).toEqual({ both: "POST1" });
  });

  test("a refusal returned from map is an error, and never taken for values", async () => {
    for (const given of [
      reject(403),
      E.left(reject(403)),
      Promise.resolve(reject(403)),
      TE.left(reject(403)),
    ]) {
      await expect(
        outcome(
          apply(a, "map", () => given),
          "/?a=1",
        ),
      ).rejects.toThrow("use .chain()");
    }
  });

  test("chain and chainAsync give other values or a rejection", async () => {
    const step = ({ a }) => (a > 0 ? E.right({ twice: a * 2 }) : E.left(reject(409)));
    for (const chained of [
      apply(a, "chain", step),
      apply(a, "chainAsync", (values) => TE.fromEither(step(values))),
    ]) {
      expect(await outcome(chained, "/?a=2")).toEqual({ twice: 4 });
      expect((await outcome(chained, "/?a=0")).status).toBe(409);
    }
  });

  test("refine keeps the values, and fails with a 404 or the rejection given", async () => {
    const positive = async ({ a }) => a > 0;
    expect(await outcome(apply(a, "refine", positive), "/?a=1")).toEqual({ a: 1 });
    const failure = (rejection) => outcome(apply(a, "refine", positive, rejection), "/?a=-1");
    expect((await failure()).status).toBe(404);
    expect((await failure(reject(403))).status).toBe(403);
    expect((await failure(({ a }) => reject(400, `not ${a}`))).detail).toBe("not -1");
  });

  test("recover turns a rejection into values or into another", async () => {
    expect(await outcome(apply(a, "recover", ({ status }) => ({ a: status })))).toEqual({ a: 400 });
    expect((await outcome(apply(a, "recover", () => reject(403)))).status).toBe(403);
    expect(
      await outcome(
        apply(a, "recover", () => reject(403)),
        "/?a=1",
      ),
    ).toEqual({ a: 1 });
  });
});

test("not passes with no values where its filter fails, and is a 404 where that passes", async () => {
  expect(await outcome(not(a))).toEqual({});
  expect((await outcome(not(a), "/?a=1")).status).toBe(404);
});

test("a required rejection passes unchanged through every combinator", async () => {
  const final = pipe(refusing(401), Filter.required);
  for (const around of [final.or(a), b.or(final), not(final), final.recover(() => ({})), a.and(final)]) {
    expect((await outcome(around, "/?a=1")).status).toBe(401);
  }
});

test("a plain function is no filter to combine with", () => {
  expect(() => a.and(() => true)).toThrow("use filter(fn) or filterAsync(fn)");
});
