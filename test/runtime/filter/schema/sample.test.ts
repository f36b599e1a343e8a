import { type } from "arktype";
import * as t from "io-ts";
import { body } from "routecase";
import * as v from "valibot";
import { expect, test } from "vitest";
import { z } from "zod";
import { outcome } from "../../../support/cases.ts";

const many = (count, make) => Array.from({ length: count }, (_, at) => make(at));
const sent = (schema, json) => outcome(body.json(schema), "/", { json });

test.each([
  ["zod", z.object({ cars: z.array(z.object({ id: z.number() })) })],
  ["valibot", v.object({ cars: v.array(v.object({ id: v.number() })) })],
  ["ArkType", type({ cars: type({ id: "number" }).array() })],
  ["io-ts", t.type({ cars: t.array(t.type({ id: t.number })) })],
])(
  "with %s, a flood of faults is refused on a sample, under the fields' true names",
  async (_name, schema) => {
    const { detail, errors } = await sent(schema, {
      cars: many(9000, (at) => (at < 4500 ? { id: at } : {})),
    });
    expect([detail, errors.length]).toEqual([expect.stringMatching(/and many more$/), 100]);
    for (const { field } of errors)
      expect(Number(/^cars\.(\d+)\.id$/.exec(field)[1])).toBeGreaterThanOrEqual(4500);
  },
);

test("so is a flood in a record", async () => {
  const json = Object.fromEntries(many(9000, (at) => [`k${at}`, 0]));
  expect((await sent(z.record(z.string(), z.string()), json)).detail).toMatch(/: k\d+, .* and many more$/);
});

test("one fault in a large body is found", async () => {
  const { errors } = await sent(
    z.array(z.number()),
    many(9000, (at) => (at === 8765 ? "a" : at)),
  );
  expect(errors).toMatchObject([{ field: "8765" }]);
});

const linked = z.array(z.number()).superRefine((ids, context) => {
  const known = new Set(ids);
  for (const [at, id] of ids.entries())
    if (id > 0 && !known.has(id - 1))
      context.addIssue({ code: "custom", path: [at], message: "has no parent" });
});

test.each([
  ["items that refer to each other", linked, many(9000, (at) => at)],
  ["lists of a fixed length", z.array(z.array(z.number()).length(300)), many(150, () => many(300, () => 0))],
  ["a tuple of lists", z.tuple([z.array(z.string()), z.array(z.number())]), [["a"], many(9000, (at) => at)]],
  [
    "a transform that needs every item",
    z.array(z.number()).transform((all) => all[8999].toFixed()),
    many(9000, (at) => at),
  ],
])("a valid body with %s passes, although a sample of it would not", async (_name, schema, json) => {
  expect(await sent(schema, json)).toEqual({ body: schema.parse(json) });
});

test("a transform that changes its input changes each item once", async () => {
  const cents = z.preprocess((item) => Object.assign(item, { n: item.n * 100 }), z.any());
  expect(
    await sent(
      z.array(cents),
      many(5000, () => ({ n: 1 })),
    ),
  ).toEqual({ body: many(5000, () => ({ n: 100 })) });
});
