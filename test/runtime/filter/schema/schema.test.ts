import { body, query } from "routecase";
import * as v from "valibot";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { outcome, outcomeOfBody } from "../../../support/cases.ts";

const FORM = "application/x-www-form-urlencoded";

const zod = {
  car: z.object({
    model: z.string().trim(),
    owner: z.object({ name: z.string() }),
    tags: z.array(z.string()),
  }),
  free: z.string().refine(async (name) => name !== "taken", "is taken"),
};
const valibot = {
  car: v.object({
    model: v.pipe(v.string(), v.trim()),
    owner: v.object({ name: v.string() }),
    tags: v.array(v.string()),
  }),
  free: v.pipeAsync(
    v.string(),
    v.checkAsync(async (name) => name !== "taken", "is taken"),
  ),
};

const fieldsOf = ({ status, errors }) => [status, ...errors.map((error) => `${error.in} ${error.field}`)];

describe.each(Object.entries({ zod, valibot }))("with %s", (_name, { car, free }) => {
  const DS = { model: "DS", owner: { name: "Ada" }, tags: ["old"] };

  test("the handler gets the schema's output", async () => {
    const json = { ...DS, model: " DS ", admin: true };
    expect(await outcome(body.json(car), "/", { json })).toEqual({ body: DS });
  });

  test("a body that fails is a 422 that lists each field at fault", async () => {
    const rejection = await outcome(body.json(car), "/", { json: { owner: { name: 1 }, tags: ["a", 2] } });
    expect(fieldsOf(rejection)).toEqual([422, "body model", "body owner.name", "body tags.1"]);
    expect(rejection.detail).toBe("The body is not valid: model, owner.name, tags.1");
  });

  test("a query that fails is a 400, and a form a 422", async () => {
    const text = "model=DS&owner=Ada&tags=old";
    expect(fieldsOf(await outcome(query.schema(car), `/?${text}`))).toEqual([400, "query owner"]);
    expect(fieldsOf(await outcomeOfBody(body.form(car), FORM, text))).toEqual([422, "body owner"]);
  });

  test("in a query or form, a key given once is a list where the schema wants one", async () => {
    const text = "model=DS&owner[name]=Ada&tags=old";
    expect(await outcome(query.schema(car), `/?${text}`)).toEqual({ query: DS });
    expect(await outcomeOfBody(body.form(car), FORM, text)).toEqual({ body: DS });
    expect((await outcome(query.schema(car), `/?${text}&tags=red`)).query.tags).toEqual(["old", "red"]);
  });

  test("an async schema is awaited", async () => {
    expect(await outcome(body.json(free), "/", { json: "new" })).toEqual({ body: "new" });
    expect((await outcome(body.json(free), "/", { json: "taken" })).errors).toEqual([
      { in: "body", field: "", detail: "is taken" },
    ]);
  });

  test("a long list of faults is cut, and says so", async () => {
    const rejection = await outcome(body.json(car), "/", { json: { ...DS, tags: Array(150).fill(0) } });
    expect(rejection.errors).toHaveLength(100);
    expect(rejection.detail).toMatch(/and 50 more$/);
  });
});

test("what is no Standard Schema is refused at once", () => {
  expect(() => body.json({ type: "object" })).toThrow("body.json() takes a Standard Schema");
  expect(() => query.schema(() => true)).toThrow("query.schema() takes a Standard Schema");
});
