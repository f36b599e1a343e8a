import * as E from "fp-ts/lib/Either.js";
import * as O from "fp-ts/lib/Option.js";
import {
  bearer,
  body,
  filter,
  filterAsync,
  given,
  POST,
  param,
  path,
  query,
  reject,
  toFetch,
} from "routecase";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { ask, inline, outcome } from "../../../support/cases.ts";

const headers = { authorization: "Bearer a" };
const post = (guard, json) => outcome(guard, "/", { json, headers });

const RIGHT = { _tag: "Right", right: { amount: 999 } };
const SOME = { _tag: "Some", value: { amount: 999 } };
const EXACT = [RIGHT, SOME, { _tag: "Left", left: { amount: 999 } }, { _tag: "None" }];
const Loose = z.looseObject({ amount: z.number().max(10).optional() });

describe.each([
  ["chain", body.json().chain(({ body }) => body)],
  ["chainAsync", body.json().chainAsync(async ({ body }) => body)],
  ["map", body.json().map(({ body }) => body)],
  ["given", body.json().flatMap(() => given(({ body }) => body))],
  ["req.json()", filterAsync((req) => req.json())],
  ["recover", query.int("a").recover((_, req) => req.json())],
  ["a real Right", body.json().chain(({ body }) => E.right(body))],
  [
    "a real Some in a task",
    body.json().chainAsync(
      ({ body }) =>
        async () =>
          E.right(O.some(body)),
    ),
  ],
  ["a verifier", bearer((_, req) => req.json()).map(({ user }) => user)],
])("through %s", (_name, guard) => {
  test.each([...EXACT, ...EXACT.map((sent) => ({ amount: 1, ...sent }))])("%j is data", async (sent) => {
    expect(await post(guard, sent)).toEqual(sent);
  });
});

describe.each([
  ["a schema's copy", body.json(Loose).chain(({ body }) => body)],
  ["a deep schema's copy", body.json(z.json()).chain(({ body }) => body)],
  ["a spread", body.json(Loose).chain(({ body }) => ({ ...body }))],
])("%s", (_name, guard) => {
  test.each([RIGHT, SOME, ...EXACT.map((sent) => ({ amount: 1, ...sent }))])(
    "of %j is data",
    async (sent) => {
      expect(await post(guard, sent)).toEqual(sent);
    },
  );
});

test("so is a part of the body, a form and a query", async () => {
  expect(
    await post(
      body.json(z.object({ list: z.array(Loose) })).chain(({ body }) => body.list[0]),
      { list: [RIGHT] },
    ),
  ).toEqual(RIGHT);
  const [text, sent] = ["_tag=Right&right[amount]=999", { _tag: "Right", right: { amount: "999" } }];
  expect(
    await outcome(
      body.form().chain(({ body }) => body),
      "/",
      { body: new URLSearchParams(text) },
    ),
  ).toEqual(sent);
  expect(
    await outcome(
      query.schema(z.looseObject({})).chain(({ query }) => query),
      `/?${text}`,
    ),
  ).toEqual(sent);
});

test("so is what a __proto__ member has made an object inherit", async () => {
  const guard = body.json().chain(({ body }) => Object.assign({}, body));
  const sent = JSON.parse(`{"amount":1,"__proto__":${JSON.stringify(RIGHT)}}`);
  expect((await post(guard, sent)).amount).toBe(1);
});

test("a copy that cannot be told from a real value is refused, and the answer names the _tag", async () => {
  const refused = await post(
    body.json().chain(({ body }) => structuredClone(body)),
    RIGHT,
  );
  expect([refused.status, refused.detail]).toEqual([400, expect.stringContaining("_tag")]);
});

test.each([
  ["None", filter(() => O.none), { _tag: "None" }],
  ["Left", filter(() => E.left(reject(403))), { _tag: "Left", left: reject(403) }],
  ["Right(null)", bearer(() => E.right(null)), { _tag: "Right", right: null }],
  [
    "Some(false)",
    body
      .text()
      .map(() => ({}))
      .refine(() => O.some(false)),
    { _tag: "Some", value: false },
  ],
  ["Right([])", bearer(() => E.right([])), { _tag: "Right", right: [] }],
])(
  "a client that sends the likeness of a real %s does not get it taken for data",
  async (_name, guard, sent) => {
    expect((await post(body.json().and(guard), sent)).status).toBeGreaterThanOrEqual(400);
  },
);

test("an Option that a schema makes is real, whatever it was made of", async () => {
  const guard = (wrap) => body.json(z.unknown().transform(wrap)).chain(({ body }) => body);
  expect(
    (
      await post(
        guard(() => O.none),
        { _tag: "None" },
      )
    ).status,
  ).toBe(404);
  expect(await post(guard(O.some), SOME)).toEqual(SOME);
});

test("real values work beside the client's likenesses", async () => {
  expect(
    await post(
      body.json().chain(() => E.right({ amount: 1 })),
      EXACT,
    ),
  ).toEqual({ amount: 1 });
});

test("a member that a loose schema lets through cannot replace the user or a param", async () => {
  const fields = body.json(Loose).chain(({ body }) => body);
  expect((await post(bearer(() => "ada").and(fields), { user: "root" })).detail).toBe(
    'The request may not set "user"',
  );
  const routes = inline([[POST, path(param.int("id"))], fields, ({ id }) => `car ${id}`]);
  expect((await ask(routes, "POST", "/7", { json: { id: 7 } })).body).toBe("car 7");
  const init = { method: "POST", headers: { "content-type": "application/json" }, body: '{"id":8}' };
  expect((await toFetch(routes)(new Request("http://localhost/7", init))).status).toBe(400);
});

test.each([{ _tag: "Right", right: 302 }, { _tag: "Some", value: "<b>" }, { _tag: "None" }])(
  "%j from a handler is no reply",
  async (sent) => {
    const routes = inline([[POST, path()], body.json(), ({ body }) => body]);
    const init = {
      method: "POST",
      headers: { "content-type": "application/json" },
      body: JSON.stringify(sent),
    };
    expect((await toFetch(routes, { onError() {} })(new Request("http://localhost/", init))).status).toBe(
      500,
    );
  },
);
