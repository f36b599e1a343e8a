import * as t from "io-ts";
import * as D from "io-ts/lib/Decoder.js";
import { body, query } from "routecase";
import { describe, expect, test } from "vitest";
import { outcome } from "../../../support/cases.ts";

const codec = t.intersection([
  t.strict({
    model: t.string,
    owner: t.union([t.null, t.type({ name: t.string })]),
    tags: t.array(t.string),
  }),
  t.exact(t.partial({ fuel: t.union([t.literal("petrol"), t.literal("diesel")]) })),
]);
const decoder = D.intersect(D.partial({ fuel: D.union(D.literal("petrol"), D.literal("diesel")) }))(
  D.struct({ model: D.string, owner: D.struct({ name: D.string }), tags: D.array(D.string) }),
);

describe.each(Object.entries({ codec, decoder }))("a %s", (_name, car) => {
  const DS = { model: "DS", owner: { name: "Ada" }, tags: ["old"] };

  test("gives its output for JSON, a form and a query", async () => {
    const text = "model=DS&owner.name=Ada&tags=old&fuel=&admin=1";
    expect(await outcome(body.json(car), "/", { json: { ...DS, admin: true } })).toEqual({ body: DS });
    expect(await outcome(body.form(car), "/", { body: new URLSearchParams(text) })).toEqual({ body: DS });
    expect(await outcome(query.schema(car), `/?${text}`)).toEqual({ query: DS });
  });

  test("names each field at fault once, without the numbers of a union's members", async () => {
    const json = { owner: { name: 1 }, tags: ["a", 2], fuel: "coal" };
    const { status, errors } = await outcome(body.json(car), "/", { json });
    expect(status).toBe(422);
    expect(errors).toEqual([
      { in: "body", field: "model", detail: "is required" },
      { in: "body", field: "owner.name", detail: "must be string" },
      { in: "body", field: "tags.1", detail: "must be string" },
      { in: "body", field: "fuel", detail: 'must be "petrol" or "diesel"' },
    ]);
  });

  test("copes with a long list of faults", async () => {
    const rejection = await outcome(body.json(car), "/", { json: { ...DS, tags: Array(7000).fill(0) } });
    expect([rejection.errors.length, rejection.detail]).toEqual([100, expect.stringMatching(/6900 more$/)]);
  });
});

test("a codec's own message is the detail", async () => {
  const never = new t.Type(
    "Plate",
    t.string.is,
    (input, context) => t.failure(input, context, "is taken"),
    String,
  );
  expect((await outcome(body.json(t.type({ plate: never })), "/", { json: { plate: "A" } })).errors).toEqual([
    { in: "body", field: "plate", detail: "is taken" },
  ]);
});

test("a decode that returns no Either lets nothing in", async () => {
  await expect(outcome(body.json({ decode: (value) => value }), "/", { json: {} })).rejects.toThrow(
    "an Either",
  );
});
