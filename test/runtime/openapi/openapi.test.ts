import { Validator } from "@seriousme/openapi-schema-validator";
import { toJsonSchema, toStandardJsonSchema } from "@valibot/to-json-schema";
import { type } from "arktype";
import * as routecase from "routecase";
import { openapi } from "routecase/openapi";
import * as v from "valibot";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { z } from "zod";
import { inline } from "../../support/cases.ts";
import { ways } from "../../support/ways.ts";

const { ANY, GET, HEAD, P, POST, bearer, body, documented, filter, header, host, method, mount } = routecase;
const { named, param, path, query, redirectTo, rest, returns, template } = routecase;

const info = { title: "Cars", version: "1" };
const ok = () => 200;
const validator = new Validator();

/** The document of some routes, which must be valid, with its warnings. */
const documentOf = async (routes, options) => {
  const warnings = [];
  const document = await openapi(routes, { info, onWarning: (one) => warnings.push(one), ...options });
  expect(await validator.validate(structuredClone(document))).toEqual({ valid: true });
  return { ...document, warnings };
};

const operationWith = async (...args) =>
  (await documentOf(inline([[POST, path()], ...args]))).paths["/"].post;

const bodyOf = async (schema, options) => {
  const { paths, components, warnings } = await documentOf(
    inline([[POST, path()], body.json(schema), ok]),
    options,
  );
  return { schema: paths["/"].post.requestBody.content["application/json"].schema, components, warnings };
};

test("every way to match gives the same document", async () => {
  const cases = `.with([GET, path("a", param.int("n"))], query.int("page").default(1), documented({ summary: "A" }, () => 200))
    .with([POST, path("a")], bearer(() => 1).and(body.json()), returns({ 204: null }, () => 204)).otherwise(unmatched)`;
  const [first, ...others] = await Promise.all(Object.values(ways).map((way) => documentOf(way(cases))));
  expect(others).toEqual([first, first]);
  expect(first.paths["/a/{n}"].get).toMatchObject({
    summary: "A",
    parameters: [
      { name: "n", in: "path", required: true, schema: { type: "integer" } },
      { name: "page", in: "query", required: false, schema: { type: "integer", default: 1 } },
    ],
  });
  expect(Object.keys(first.paths["/a"].post.responses)).toEqual(["204", "400", "401", "413", "415"]);
  expect(first.paths["/a"].post.security).toEqual([{ bearer: [] }]);
  expect(first.components.securitySchemes).toEqual({ bearer: { type: "http", scheme: "bearer" } });
});

describe("paths", () => {
  test("cases that OpenAPI cannot tell apart are one operation, which takes what any of them does", async () => {
    const { paths } = await documentOf(
      inline(
        [[GET, path(param.int("id"))], query.string("q").and(bearer(ok)), ok],
        [[GET, path(param.oneOf("name", ["a"]))], ok],
        [[GET, path(param.oneOf("name", ["a"]))], query.string("hidden"), ok],
      ),
    );
    expect(Object.keys(paths)).toEqual(["/{id}"]);
    expect(paths["/{id}"].get).toMatchObject({
      security: [{ bearer: [] }, {}],
      parameters: [
        { name: "id", required: true, schema: { anyOf: [{ type: "integer" }, { enum: ["a"] }] } },
        { name: "q", required: false },
      ],
    });
  });

  test("a mount gives its prefix, methods, guard and tags to the cases inside, and names stay distinct", async () => {
    const inner = inline([[ANY, template("/{id}/{}")], documented({ tags: ["b"], operationId: "x" }, ok)]);
    const outer = [method("GET", "PUT"), path("{a}", param.int("id"), rest())];
    const { paths } = await documentOf(
      inline([outer, bearer(ok), documented({ tags: ["a"] }, mount(inner))]),
    );
    const shared = { tags: ["a", "b"], security: [{ bearer: [] }] };
    expect(paths).toEqual({
      "/%7Ba%7D/{id}/{id2}/{arg}": {
        get: expect.objectContaining({ ...shared, operationId: "x" }),
        put: expect.objectContaining({ ...shared, operationId: "x2" }),
      },
    });
  });

  test("fallbacks and hidden cases are no operations, and HEAD is one only by itself", async () => {
    const { paths, warnings } = await documentOf(
      inline(
        [[HEAD, path("a")], ok],
        [[GET, path("b")], ok],
        [[GET, path("secret")], documented({ hidden: true }, ok)],
        [
          [ANY, path("in", rest())],
          documented(
            { hidden: true },
            mount(() => 200),
          ),
        ],
        [[ANY, path(rest())], () => 404],
      ),
    );
    expect(Object.entries(paths).map(([text, item]) => `${Object.keys(item)} ${text}`)).toEqual([
      "head /a",
      "get /b",
    ]);
    expect(warnings).toEqual([]);
  });

  test("a named table's names are operation ids", async () => {
    const { paths } = await documentOf(
      named({ list: [GET, path("a")], old: [GET, path("b"), redirectTo("list", 301)] }),
    );
    expect([paths["/a"].get.operationId, Object.keys(paths["/b"].get.responses)]).toEqual(["list", ["301"]]);
  });
});

describe("guards", () => {
  test("a default is written as a client would send it, or not at all", async () => {
    const fields = [
      query.bigint("a").default(2n ** 64n),
      query.date("b").default(new Date(0)),
      query.dateTime("c").default(new Date(0)),
      query.number("d").default(Infinity),
      query.string("e").default(""),
    ];
    const { parameters } = await operationWith(
      fields.reduce((all, one) => all.and(one)),
      ok,
    );
    expect(parameters.map(({ schema }) => schema.default ?? "none")).toEqual([
      "18446744073709551616",
      "1970-01-01",
      "1970-01-01T00:00:00Z",
      "none",
      "none",
    ]);
  });

  test("a pattern accepts what its expression does, or is left to a description", async () => {
    const { parameters } = await operationWith(
      query.regex("a", /x\d[^a-c]|b/i).and(query.regex("b", /a{/)),
      ok,
    );
    const pattern = new RegExp(parameters[0].schema.pattern, "u");
    expect(["X1d", "B", "x1C", "xDd", "bb"].map((text) => pattern.test(text))).toEqual([
      true,
      true,
      false,
      false,
      false,
    ]);
    expect(parameters[1].schema).toEqual({ type: "string", description: "Matches /a{/ whole" });
  });

  test("a secret that a header is compared with stays out of the document", async () => {
    const guard = header.is("X-Api-Key", "hunter2").and(header.is("authorization", "Bearer hunter2"));
    const document = await documentOf(inline([[GET, path()], guard, ok]));
    expect(JSON.stringify(document)).not.toContain("hunter2");
    expect(document.paths["/"].get.security).toEqual([{ authorization: [], "x-api-key": [] }]);
  });

  test("a host is a server, what is recovered is optional, and a filter of the user's may refuse with any 4XX", async () => {
    const guard = host("a.example")
      .and(query.int("n").recover(() => ({})))
      .and(filter(() => ({})));
    const { servers, parameters, responses } = await operationWith(guard, ok);
    expect([servers, parameters[0].required]).toEqual([[{ url: "//a.example" }], false]);
    expect(Object.keys(responses["4XX"].content)).toEqual(["application/problem+json"]);
  });
});

describe("schemas", () => {
  const DATE = { type: "string", format: "date-time" };
  const DIGITS = { type: "string", pattern: "^-?[0-9]+$" };

  test.each([
    ["zod", z.object({ at: z.date(), n: z.bigint() })],
    ["ArkType", type({ at: "Date", n: "bigint" })],
    ["valibot", toStandardJsonSchema(v.object({ at: v.date(), n: v.bigint() }))],
  ])(
    "%s: dates and big integers are strings in a reply, and a warning in a body that cannot have them",
    async (_, schema) => {
      const { paths, warnings } = await documentOf(inline([[GET, path()], returns({ 200: schema }, ok)]));
      expect(paths["/"].get.responses[200].content["application/json"].schema.properties).toEqual({
        at: DATE,
        n: DIGITS,
      });
      expect(warnings).toEqual([]);
      expect((await bodyOf(schema)).warnings).toEqual(
        Array(2).fill(expect.stringContaining("arrives as a string")),
      );
    },
  );

  test("a body is described as it is sent, and a reply as the handler gives it", async () => {
    const Count = z.object({ n: z.string().pipe(z.coerce.number()), size: z.int().default(1) });
    const { requestBody, responses } = await operationWith(body.json(Count), returns({ 200: Count }, ok));
    const [sent, given] = [requestBody, responses[200]].map(
      ({ content }) => content["application/json"].schema,
    );
    expect([sent.properties.n.type, sent.required]).toEqual(["string", ["n"]]);
    expect([given.properties.n.type, given.required]).toEqual(["number", ["n", "size"]]);
  });

  test("definitions become components: one for each meaning, whatever their names", async () => {
    const having = (json) => ({
      "~standard": { version: 1, vendor: "x", validate: ok, jsonSchema: { input: () => json } },
    });
    const tree = (leaf) =>
      having({
        properties: {
          self: { $ref: "#" },
          default: { $ref: "#/$defs/a~1b" },
          data: { const: { $ref: "#" } },
        },
        $defs: { "a/b": { items: { $ref: "#/$defs/Problem" } }, Problem: { type: leaf } },
      });
    const cases = ["string", "number", "string"].map((leaf, at) => [
      [POST, path(`${at}`)],
      body.json(tree(leaf)),
      ok,
    ]);
    const { paths, components } = await documentOf(inline(...cases));
    const follow = ({ $ref }) => components.schemas[$ref.replace("#/components/schemas/", "")];
    const roots = Object.values(paths).map(({ post }) =>
      follow(post.requestBody.content["application/json"].schema),
    );
    expect(roots.map(({ properties }) => follow(follow(properties.default).items).type)).toEqual([
      "string",
      "number",
      "string",
    ]);
    expect(roots.map((root) => follow(root.properties.self) === root)).toEqual([true, true, true]);
    expect([roots[2] === roots[0], roots[0].properties.data]).toEqual([true, { const: { $ref: "#" } }]);
    expect(
      follow(paths["/0"].post.responses[400].content["application/problem+json"].schema).required,
    ).toContain("status");
  });

  test("one without JSON Schema is {} and a warning, unless a converter knows it", async () => {
    const Plain = v.object({ n: v.number() });
    expect(await bodyOf(Plain)).toMatchObject({
      warnings: [expect.stringContaining("the body of POST / has no")],
    });
    expect((await bodyOf(Plain)).schema).toEqual({});
    expect(await bodyOf(Plain, { converter: toJsonSchema })).toMatchObject({
      schema: { required: ["n"] },
      warnings: [],
    });
  });
});

test("what is left out is named in a warning, on the console unless it is asked for", async () => {
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  const legacy = () => 200;
  const routes = inline(
    [[method("GET", "PURGE"), path("a")], ok],
    [[P.not(GET), path("b")], ok],
    [[ANY, path("old", rest())], mount(legacy)],
  );
  expect(Object.keys((await openapi(routes, { info })).paths)).toEqual(["/a"]);
  expect(warn.mock.calls.flat()).toEqual(
    ["ANY /b has a pattern", '"legacy" at /old', "PURGE /a is left out"].map((text) =>
      expect.stringContaining(text),
    ),
  );
});

test("a missing title, and wrong arguments of returns and documented, are errors that say so", async () => {
  await expect(openapi(inline(), {})).rejects.toThrow("needs a title");
  expect(() => returns(z.string(), ok)).toThrow("by status");
  expect(() => documented(ok)).toThrow("an object, then the handler");
  expect(() => documented({}, query.int("n"))).toThrow("an object, then the handler");
});
