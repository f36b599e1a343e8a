import { type } from "arktype";
import * as t from "io-ts";
import { body, json, POST, path, query } from "routecase";
import * as v from "valibot";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { adapters } from "../../../support/adapters.ts";
import { inline, outcome, outcomeOfBody } from "../../../support/cases.ts";

const FORM = "application/x-www-form-urlencoded";

/** The schema's output, or the names of the fields that were refused. */
const shown = (given) =>
  given.status ? `refused: ${given.errors.map(({ field }) => field)}` : (given.body ?? given.query);

const formDataOf = (text) => {
  const form = new FormData();
  for (const [name, value] of new URLSearchParams(text)) form.append(name, value);
  return form;
};

const inQuery = async (schema, text) => shown(await outcome(query.schema(schema), `/?${text}`));
const inForm = async (schema, text) => shown(await outcomeOfBody(body.form(schema), FORM, text));
const inParts = async (schema, text) =>
  shown(await outcome(body.multipart(schema), "/", { body: formDataOf(text) }));
const inFormData = async (schema, text) =>
  shown(await outcome(body.form(schema), "/", { body: formDataOf(text) }));

const zodRows = z.object({ rows: z.array(z.object({ n: z.string(), q: z.string().optional() })) });
const split = (text) => (typeof text === "string" ? text.split(",") : text);
const number = z.coerce.number();
const vNumber = v.pipe(v.string(), v.transform(Number));

/** A schema that tells nothing but what the standard asks for. */
const atMostTwo = {
  "~standard": {
    version: 1,
    vendor: "own",
    validate: ({ n }) =>
      split(n).length > 2 ? { issues: [{ message: "no", path: ["n"] }] } : { value: { n: split(n) } },
  },
};

describe.each(Object.entries({ inQuery, inForm, inParts, inFormData }))("%s", (_name, read) => {
  const cases = (rule, rows) =>
    test.each(rows.map(([schema, text, expected]) => [text, expected, schema]))(
      `${rule}: %s is %j`,
      async (text, expected, schema) => {
        expect(await read(schema, text)).toEqual(expected);
      },
    );

  cases("rows are a list however they are numbered", [
    [zodRows, "rows[][n]=tyre", { rows: [{ n: "tyre" }] }],
    [zodRows, "rows[][n]=a&rows[][q]=1&rows[][n]=b", { rows: [{ n: "a", q: "1" }, { n: "b" }] }],
    [zodRows, "rows[0][n]=a&rows[2][n]=c", { rows: [{ n: "a" }, { n: "c" }] }],
    [zodRows, "rows[10].n=c&rows[9].n=a", { rows: [{ n: "a" }, { n: "c" }] }],
    [
      v.object({ rows: v.array(v.array(v.string())) }),
      "rows[1][3]=a&rows[1699999999999][2]=b",
      { rows: [["a"], ["b"]] },
    ],
    [type({ rows: "string[]" }), "rows[1]=a&rows[4]=b", { rows: ["a", "b"] }],
    [t.type({ rows: t.array(t.string) }), "rows[1]=a&rows[4]=b", { rows: ["a", "b"] }],
  ]);

  cases("numbers that are ids or places keep their meaning", [
    [z.object({ qty: z.record(z.string(), number) }), "qty[0]=1&qty[42]=2", { qty: { 0: 1, 42: 2 } }],
    [z.object({ qty: z.record(z.string(), number) }), "qty[0]=1", { qty: { 0: 1 } }],
    [z.object({ p: z.tuple([z.string(), z.string().optional()]) }), "p[1]=y", "refused: p"],
  ]);

  cases("a key with dots or brackets is whole where the schema names it so", [
    [z.object({ "hub.mode": z.string() }), "hub.mode=go", { "hub.mode": "go" }],
    [z.object({ "hub.mode": z.string().optional() }), "hub.mode=go", { "hub.mode": "go" }],
    [z.strictObject({ "hub.mode": z.string().optional() }), "hub.mode=go", { "hub.mode": "go" }],
    [v.object({ "hub.mode": v.optional(v.string()) }), "hub.mode=go", { "hub.mode": "go" }],
    [type({ "hub.mode?": "string" }), "hub.mode=go", { "hub.mode": "go" }],
    [t.partial({ "hub.mode": t.string }), "hub.mode=go", { "hub.mode": "go" }],
    [z.record(z.string(), z.string()), "a.b=1&c[d]=2&e=3", { "a.b": "1", "c[d]": "2", e: "3" }],
    [z.record(z.string(), z.array(z.string())), "a[1]=x&a[3]=y", { a: ["x", "y"] }],
    [z.object({ a: z.string().optional() }), "a.b=1", "refused: a"],
    [z.object({ "page[size]": number.optional() }), "page[size]=5", { "page[size]": 5 }],
    [z.object({ "a.b": z.array(z.string()) }), "a.b[]=1", { "a.b": ["1"] }],
    [
      z.object({ a: z.string(), "a.b": z.string(), "a.b.c": z.string() }),
      "a=0&a.b=1&a.b.c=2",
      { a: "0", "a.b": "1", "a.b.c": "2" },
    ],
    [
      z.object({ "hub.mode": z.string(), owner: z.object({ name: z.string() }) }),
      "hub.mode=go&owner.name=Ada",
      { "hub.mode": "go", owner: { name: "Ada" } },
    ],
  ]);

  cases("keys that clash matter only where the schema reads them", [
    [z.object({ q: z.string() }), "q=x&a.b=1&a.b.c=2", { q: "x" }],
    [v.object({ q: v.string() }), "q=x&a.b=1&a.b.c=2", { q: "x" }],
    [type({ q: "string.numeric.parse" }), "q=1&a.b=1&a.b.c=2", { q: 1 }],
    [t.strict({ q: t.string }), "q=x&a.b=1&a.b.c=2", { q: "x" }],
    [z.object({ a: z.any().optional() }), "a.b=1&a.b.c=2", "refused: a.b.c"],
    [z.record(z.string(), z.any()), "a.b=1&a.b.c=2", "refused: a.b.c"],
    [z.strictObject({ q: z.string() }), "q=x&a.b=1&a.b.c=2", "refused: a.b.c"],
  ]);

  cases("a lone value is a list of one, but never to get past a check", [
    [z.object({ n: z.array(z.string()) }), "n=a,b,c", { n: ["a,b,c"] }],
    [z.object({ n: z.union([z.literal("all"), z.array(z.string())]) }), "n=new+york", { n: ["new york"] }],
    [t.type({ n: t.array(t.string) }), "n=a,b", { n: ["a,b"] }],
    [z.object({ n: z.preprocess(split, z.array(z.string()).max(2)) }), "n=a,b", { n: ["a", "b"] }],
    [z.object({ n: z.preprocess(split, z.array(z.string()).max(2)) }), "n=a,b,c", "refused: n"],
    [
      z.object({ n: z.preprocess(split, z.array(z.string())).refine((n) => n.length < 3) }),
      "n=a,b,c",
      "refused: n",
    ],
    [
      v.object({ n: v.pipe(v.unknown(), v.transform(split), v.array(v.string()), v.maxLength(2)) }),
      "n=a,b,c",
      "refused: n",
    ],
    [z.object({ n: z.union([z.string().max(3), z.array(z.string())]) }), "n=abcdef", "refused: n"],
    [atMostTwo, "n=a,b,c", "refused: n"],
    [type({ n: { "k?": "string" } }), "n=a", "refused: n"],
    [z.object({ n: z.object({ k: z.string().optional() }) }), "n[0][k]=a", "refused: n"],
  ]);

  cases("a blank field is never a number, and is absent where it is refused", [
    [z.object({ age: number }), "age=", "refused: age"],
    [z.object({ age: number }), "age=+", "refused: age"],
    [z.object({ age: number.transform((age) => age + 1) }), "age=", "refused: age"],
    [
      z.object({ name: z.string().min(1), age: number, km: number.optional() }),
      "name=&age=&km=",
      "refused: name,age",
    ],
    [
      z.object({ min: number, max: number.optional() }).refine(({ min, max = min }) => min <= max),
      "min=5&max=",
      { min: 5 },
    ],
    [z.object({ age: number }), "age=0", { age: 0 }],
    [z.object({ age: number.optional(), n: number }), "age=&n=0", { n: 0 }],
    [z.object({ age: number.min(18).default(21) }), "age=", { age: 21 }],
    [z.object({ age: z.coerce.bigint().optional() }), "age=", {}],
    [z.object({ ok: z.coerce.boolean().optional() }), "ok=", {}],
    [z.object({ at: z.coerce.date().optional() }), "at=", {}],
    [v.object({ age: vNumber }), "age=", "refused: age"],
    [v.object({ age: v.optional(v.pipe(v.string(), v.transform(Number.parseFloat))) }), "age=", {}],
    [type({ "age?": "string.numeric.parse" }), "age=", {}],
    [
      z.object({ car: z.object({ km: number.optional(), id: number }) }),
      "car.km=&car.id=1",
      { car: { id: 1 } },
    ],
    [z.object({ n: z.array(number) }), "n=1&n=&n=3", { n: [1, 3] }],
    [z.object({ n: z.array(number).optional() }), "n=", {}],
    [z.object({ age: number.optional() }).transform(({ age }) => ({ years: age })), "save=&age=", {}],
    [z.object({ mail: z.email().optional() }), "mail=", {}],
    [v.object({ mail: v.optional(v.pipe(v.string(), v.email())) }), "mail=", {}],
    [z.object({ by: z.enum(["a"]).optional() }), "by=", {}],
    [z.object({ mail: z.email() }), "mail=", "refused: mail"],
    [
      z.object({ rows: z.array(z.object({ n: z.string().min(1).optional(), q: number })) }),
      "rows[][n]=&rows[][q]=1&rows[][n]=b&rows[][q]=2",
      { rows: [{ q: 1 }, { n: "b", q: 2 }] },
    ],
  ]);
});

test.each([
  [z.string(), ""],
  [z.string().optional(), ""],
  [z.string().default("x"), ""],
  [z.email().or(z.literal("")).optional(), ""],
  [z.array(z.string()), [""]],
  [
    z
      .string()
      .transform((text) => text || null)
      .optional(),
    null,
  ],
  [z.string().transform((text) => text.length), 0],
  [z.string().transform((text) => text === "on"), false],
  [z.preprocess((text) => (text === "" ? 0 : text), z.number()), 0],
])("a blank field of a form that its schema takes as text stays as it is (%#)", async (note, expected) => {
  const schema = z.object({ note, age: number.optional(), mail: z.email().optional() });
  expect(await inForm(schema, "note=&age=&mail=")).toStrictEqual({ note: expected });
});

test("a field whose transform takes a blank is not blamed when another is refused", async () => {
  const km = z.preprocess((text) => (text === "" ? null : text), number.nullable());
  expect(await inForm(z.object({ name: z.string().min(1), km }), "name=&km=")).toBe("refused: name");
});

test.each([
  ["moves them", z.array(number).transform((all) => ({ all })), { all: [] }],
  ["shows only the first", z.array(number).transform((all) => all.slice(0, 1)), []],
])("a thousand blanks take a bounded number of runs where a transform %s", async (_what, list, n) => {
  let runs = 0;
  const counted = z
    .any()
    .refine(() => ++runs)
    .pipe(z.object({ n: list }));
  expect(await inForm(counted, "n=&".repeat(1000))).toEqual({ n });
  expect(runs).toBeLessThan(100);
});

test("a transform that renames many fields keeps the blank text and loses the blank numbers", async () => {
  const names = Array.from({ length: 20 }, (_, at) => `k${at}`);
  const shape = Object.fromEntries(
    names.map((name, at) => [name, (at % 2 ? number : z.string()).optional()]),
  );
  const renamed = z.object(shape).transform((all) => ({ all: Object.values(all) }));
  expect(await inForm(renamed, names.join("=&"))).toEqual({ all: Array(10).fill("") });
});

test("a blank in a list of a form keeps its place where the schema allows", async () => {
  expect(await inForm(z.object({ n: z.array(number.optional()) }), "n=&n=5")).toEqual({ n: [undefined, 5] });
});

test("a required field that is blank gets the schema's own message for blank text", async () => {
  const guard = body.form(z.object({ name: z.string().min(1, "Tell us your name") }));
  expect((await outcomeOfBody(guard, FORM, "name=")).errors).toEqual([
    { in: "body", field: "name", detail: "Tell us your name" },
  ]);
});

test("a form that fits its plainest reading runs its schema once, and gives plain objects", async () => {
  let runs = 0;
  const counted = z.any().refine(() => ++runs);
  const given = await inForm(counted, "owner.name=Ada&note=&tag=a&tag=b");
  expect([runs, structuredClone(given)]).toEqual([1, { owner: { name: "Ada" }, note: "", tag: ["a", "b"] }]);
});

test("an escape that spells no text matters only where the schema reads it", async () => {
  const schema = z.object({ q: z.string().optional() });
  expect(await inQuery(schema, "q=50%&%=1&x=100%&y=%E9&%E9=1")).toEqual({ q: "50%" });
  expect(await inQuery(schema, "q=%E9")).toBe("refused: q");
});

describe.each(adapters)("%s", (_name, client) => {
  const post = async (guard, content, reply = ({ body }) => json(body)) => {
    const encoded = new Response(content);
    const init = {
      headers: Object.fromEntries(encoded.headers),
      body: Buffer.from(await encoded.arrayBuffer()),
    };
    return (await (await client(inline([[POST, path()], guard, reply])))("POST", "/", init)).json();
  };

  test("rows, blanks and lists arrive as they were meant", async () => {
    const schema = zodRows.extend({ age: number.optional(), mail: z.email().optional(), note: z.string() });
    const sent = (text) => post(body.form(schema), new URLSearchParams(`${text}&age=&mail=&note=`));
    expect(await sent("rows[][n]=tyre")).toEqual({ rows: [{ n: "tyre" }], note: "" });
    expect(await sent("rows[0][n]=a&rows[2][n]=c")).toEqual({ rows: [{ n: "a" }, { n: "c" }], note: "" });
    expect(await post(body.form(z.object({ age: number })), new URLSearchParams("age="))).toMatchObject({
      status: 422,
    });
    expect(await post(body.form(atMostTwo), new URLSearchParams("n=a,b,c"))).toMatchObject({ status: 422 });
  });

  test.each(["form", "multipart"])("body.%s validates a FormData, with its files as File", async (format) => {
    const guard = body[format](
      z.object({ year: number, photos: z.array(z.file().max(5)), manual: z.file().optional() }),
    );
    const show = async ({ body }) =>
      json({ ...body, photos: await Promise.all(body.photos.map((file) => file.text())) });
    const form = formDataOf("year=1955");
    form.append("photos", new File(["front"], "a.png"));
    form.append("manual", new File([], "", { type: "application/octet-stream" }));
    expect(await post(guard, form, show)).toEqual({ year: 1955, photos: ["front"] });
    form.append("photos", new File(["too large"], "b.png"));
    expect(await post(guard, form, show)).toMatchObject({ status: 422, errors: [{ field: "photos.1" }] });
  });
});
