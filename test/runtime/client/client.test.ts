import fc from "fast-check";
import {
  ANY,
  body,
  GET,
  header,
  json,
  POST,
  param,
  path,
  query,
  rest,
  router,
  segment,
  template,
  toFetch,
  unmatched,
} from "routecase";
import { client } from "routecase/client";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { listen } from "../../support/adapters.ts";

/** A client of one case, whose `read` gives the values that its handler got. */
const connect = (pattern, guard, options) => {
  const seen = [];
  const handler = (values) => seen.push(values) && 204;
  const routes = router()
    .with(pattern, ...(guard ? [guard] : []), handler)
    .otherwise(unmatched);
  const api = client("http://localhost", { fetch: toFetch(routes), ...options });
  return async (...call) => {
    const got = await api(...call);
    return got.status === 204 ? seen.pop() : got.json();
  };
};

const holds = (arbitrary, check) => fc.assert(fc.asyncProperty(arbitrary, check), { seed: 1, numRuns: 150 });

const awkward = fc.constantFrom(...'/\\?#%&=+ .*{}[]"\r\n\té€😀a');
const text = fc.string({ unit: awkward, minLength: 1 });
const piece = text.filter((value) => !/^\.\.?$/.test(value));
const number = fc.double({ noNaN: true, noDefaultInfinity: true });
const day = fc.integer({ min: 0, max: 40_000 }).map((days) => new Date(days * 86_400_000));

describe("the server reads back what was given", () => {
  test("in a path", async () => {
    const parts = [
      param.string("s"),
      param.number("n"),
      param.bigint("b"),
      param.date("d"),
      param.boolean("f"),
    ];
    const read = connect([GET, path("50%?#", ...parts, segment("v", param.int("i"), ".md"), rest("r"))]);
    const params = { s: piece, n: number, b: fc.bigInt(), d: day, f: fc.boolean(), i: fc.maxSafeInteger() };
    await holds(fc.record({ ...params, r: fc.array(fc.oneof(piece, fc.constant(""))) }), async (given) => {
      expect(await read("GET /50%?#/{s}/{n}/{b}/{d}/{f}/v{i}.md/{r}*", { params: given })).toEqual(given);
    });
  });

  test("in a template's unnamed values and joined rest", async () => {
    const read = connect([GET, template("/{:int}/{}/{file}*")]);
    for (const file of ["", "a", "a b/c?.txt"]) {
      const params = { args: [7, "x/y"], file };
      expect(await read("GET /{}/{}/{file}*", { params })).toEqual(params);
    }
  });

  test("in a query", async () => {
    const fields = [
      query.string("l").list(),
      query.number("n"),
      query.date("d"),
      query.flag("f"),
      query.dateTime("t"),
    ];
    const read = connect(
      [GET, path()],
      fields.reduce((all, one) => all.and(one), query.string("s").optional()),
    );
    const values = {
      s: fc.option(text, { nil: undefined }),
      l: fc.array(text),
      n: number,
      d: day,
      f: fc.boolean(),
    };
    await holds(fc.record({ ...values, t: day }), async (given) => {
      expect(await read("GET /", { query: { ...given, t: given.t.toISOString() } })).toEqual(given);
    });
  });

  const Order = z.object({
    tags: z.array(z.string()),
    owner: z.object({ name: z.string() }),
    rows: z.array(z.object({ n: z.coerce.number() })),
  });
  const order = fc.record({
    tags: fc.array(text, { minLength: 1 }),
    owner: fc.record({ name: text }),
    rows: fc.array(fc.record({ n: number }), { minLength: 1 }),
  });

  test.each([
    ["query", query.schema(Order), "query"],
    ["form", body.form(Order), "body"],
    ["multipart", body.multipart(Order), "body"],
  ])("in the nested fields of a %s", async (option, guard, name) => {
    const read = connect([POST, path()], guard);
    await holds(order, async (given) => {
      expect(await read("POST /", { [option]: given })).toEqual({ [name]: given });
    });
  });

  test("in JSON, where a bigint goes as digits", async () => {
    const read = connect([POST, path()], body.json());
    expect(await read("POST /", { json: { n: 2n ** 70n, none: null } })).toEqual({
      body: { n: "1180591620717411303424", none: null },
    });
    expect(await read("POST /", { json: null })).toEqual({ body: null });
  });
});

test.each(["", ".", "..", undefined])(
  "the param %j is refused, since it would reach another route",
  async (id) => {
    const read = connect([ANY, path(rest("all"))]);
    await expect(read("DELETE /cars/{id}", { params: { id } })).rejects.toThrow(
      "{id} in /cars/{id} cannot be",
    );
  },
);

test("a nested key that a query cannot hold is refused", async () => {
  await expect(connect([GET, path()])("GET /", { query: { a: { "b]": 1 } } })).rejects.toThrow(
    "A key inside a",
  );
});

test("a rest that climbs is refused", async () => {
  const read = connect([ANY, path(rest("all"))]);
  await expect(read("GET /files/{name}*", { params: { name: "a/../../b" } })).rejects.toThrow(TypeError);
  expect(await read("GET /files/*", { params: { "*": ["a", "b"] } })).toEqual({ all: ["files", "a", "b"] });
  expect(await read("GET /files/*")).toEqual({ all: ["files"] });
});

test.each(["form", "multipart"])("a %s with files is an upload", async (option) => {
  const read = connect([POST, path()], body.multipart());
  const photo = new File([new Uint8Array([0, 255, 13])], 'å "1".png', { type: "image/png" });
  const sent = (await read("POST /", { [option]: { note: "a\nb", photo } })).body;
  const { name, type } = sent.get("photo");
  expect([sent.get("note"), name, type]).toEqual(["a\nb", photo.name, "image/png"]);
  expect(await sent.get("photo").arrayBuffer()).toEqual(await photo.arrayBuffer());
  expect((await read("POST /", { [option]: sent })).body.get("photo").name).toBe(photo.name);
});

test("a call's headers go over the client's, which are asked for each time", async () => {
  let calls = 0;
  const headers = async () => ({ "x-call": `${++calls}`, "x-who": "client" });
  const read = connect([GET, path()], header.int("x-call").and(header.string("x-who")), { headers });
  expect(await read("GET /", { headers: { "x-who": undefined } })).toEqual({
    "x-call": 1,
    "x-who": "client",
  });
  expect(await read("GET /", { headers: new Headers({ "X-Who": "a" }) })).toEqual({
    "x-call": 2,
    "x-who": "a",
  });
  expect(await read("GET /", { headers: { "x-call": 9 } })).toEqual({ "x-call": 9, "x-who": "client" });
});

test("a rejection is a result, and no exception", async () => {
  const read = connect([GET, path()], query.int("n"));
  expect(await read("GET /", { search: "n=x" })).toMatchObject({ status: 400, errors: [{ field: "n" }] });
});

test("over a socket, it keeps the path of its base, streams a body and obeys a signal", async () => {
  const routes = router()
    .with([POST, path("api", "echo")], body.text(), (values) => json(values))
    .with([GET, path("api")], () => new Promise(() => {}))
    .otherwise(unmatched);
  const server = await listen(routes);
  const api = client(new URL("/api/", server.url));
  expect(await (await api("POST /echo", { body: new Blob(["hi"]).stream() })).json()).toEqual({ body: "hi" });
  await expect(api("GET /", { signal: AbortSignal.timeout(20) })).rejects.toMatchObject({
    name: "TimeoutError",
  });
  await server.close({ deadline: 0 });
});
