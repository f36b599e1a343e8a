import { setImmediate } from "node:timers/promises";
import { body, POST, path, query, request, toFetch } from "routecase";
import { expect, onTestFinished, test } from "vitest";
import { z } from "zod";
import * as mini from "zod/mini";
import { z as z3 } from "zod/v3";
import { inline, outcome } from "../../../support/cases.ts";

const down = async () => {
  throw new Error("the database is down");
};
const JSON_BODY = { headers: { "content-type": "application/json" }, body: '{"a":["x"]}' };

test.each([
  ["a refinement", body.json(z.object({ a: z.array(z.string().refine(down)) }))],
  ["a plain function that returns a promise", body.json(z.any().superRefine(() => down()))],
  ["a transform", body.json(z.object({ a: z.lazy(() => z.any().transform(down)).optional() }))],
  ["a codec", body.json(z.codec(z.any(), z.any(), { decode: down, encode: down }))],
  ["zod/mini", body.json(mini.object({ a: mini.any().check(mini.refine(down)) }))],
  ["zod 3", body.json(z3.object({ a: z3.array(z3.string().refine(down)) }))],
  ["a query", query.schema(z.object({ a: z.string().refine(down) }))],
])("an async failure in %s is a 500, and leaves no promise unhandled", async (_name, guard) => {
  const [reported, unhandled] = [[], []];
  const listener = (reason) => unhandled.push(reason);
  process.on("unhandledRejection", listener);
  onTestFinished(() => process.off("unhandledRejection", listener));
  const handle = toFetch(inline([[POST, path()], guard, () => 204]), {
    onError: (error) => reported.push(error.message),
  });
  const response = await handle(new Request("http://localhost/?a=x", { method: "POST", ...JSON_BODY }));
  await setImmediate();
  expect([response.status, reported, unhandled]).toEqual([500, ["the database is down"], []]);
});

test("a query's schema with synchronous refinements makes no promise, and one with async ones is awaited", async () => {
  const free = (holds) => query.schema(z.object({ a: z.string().refine(holds, "is taken") }));
  const now = free((name) => name === "new");
  expect(now.run(request("GET", "/?a=new")).right).toEqual({ query: { a: "new" } });
  expect(now.run(request("GET", "/?a=old")).left.errors).toMatchObject([{ detail: "is taken" }]);
  const later = free(async (name) => name === "new");
  expect(await outcome(later, "/?a=new")).toEqual({ query: { a: "new" } });
  expect((await outcome(later, "/?a=old")).errors).toMatchObject([{ detail: "is taken" }]);
});

test("a schema that refers to itself works", async () => {
  const Tree = z.object({
    get children() {
      return z.array(Tree);
    },
  });
  const json = { children: [{ children: [] }] };
  expect(await outcome(body.json(Tree), "/", { json })).toEqual({ body: json });
});
