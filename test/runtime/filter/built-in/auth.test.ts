import * as E from "fp-ts/lib/Either.js";
import * as O from "fp-ts/lib/Option.js";
import * as TE from "fp-ts/lib/TaskEither.js";
import { basic, bearer, GET, path, reject } from "routecase";
import { describe, expect, test, vi } from "vitest";
import { adapters } from "../../../support/adapters.ts";
import { outcomeWith, tables } from "../../../support/cases.ts";

const TOKEN = { authorization: "Bearer t0ken" };
const known = (token) => (token === "t0ken" ? "ada" : undefined);
const challengeOf = ({ status, headers }) => [status, headers["www-authenticate"]];

test("bearer gives the user of a known token, with the scheme in any letter case", async () => {
  expect(await outcomeWith(bearer(known), { authorization: "bEARER  t0ken" })).toEqual({ user: "ada" });
});

test("without a token the verifier is not asked, and the 401 carries a challenge", async () => {
  const verify = vi.fn();
  for (const headers of [{}, { authorization: "Bearer" }, { authorization: "Basic t0ken" }]) {
    expect(challengeOf(await outcomeWith(bearer(verify), headers))).toEqual([401, "Bearer"]);
  }
  expect(verify).not.toHaveBeenCalled();
});

test("an unknown token is challenged as invalid, in the realm given", async () => {
  const rejection = await outcomeWith(bearer(known, { realm: 'a "b"' }), { authorization: "Bearer x" });
  expect(challengeOf(rejection)).toEqual([401, 'Bearer realm="a \\"b\\"", error="invalid_token"']);
});

test.each([
  ["undefined", undefined],
  ["null", null],
  ["false", false],
  ["a promise of undefined", Promise.resolve(undefined)],
  ["None", O.none],
  ["Right of None", E.right(O.none)],
  ["a TaskEither of None", TE.right(O.none)],
])("a verifier that gives %s lets no one in", async (_name, given) => {
  expect(
    (
      await outcomeWith(
        bearer(() => given),
        TOKEN,
      )
    ).status,
  ).toBe(401);
});

test("a verifier may wrap its user in fp-ts types, or give a rejection of its own", async () => {
  expect(
    await outcomeWith(
      bearer(() => TE.right(O.some("ada"))),
      TOKEN,
    ),
  ).toEqual({ user: "ada" });
  for (const given of [reject(403), TE.left(reject(403)), E.right(reject(403))]) {
    expect(
      (
        await outcomeWith(
          bearer(() => given),
          TOKEN,
        )
      ).status,
    ).toBe(403);
  }
});

const echo = basic((name, password) => [name, password]);
const encoded = (text, charset) => ({
  authorization: `basic ${Buffer.from(text, charset).toString("base64")}`,
});

test("basic splits at the first colon, and reads UTF-8 and Latin-1", async () => {
  for (const charset of ["utf8", "latin1"]) {
    expect(await outcomeWith(echo, encoded("zoë:a:b", charset))).toEqual({ user: ["zoë", "a:b"] });
  }
});

test("missing, malformed or wrong Basic credentials are challenged", async () => {
  const challenge = [401, 'Basic realm="Restricted", charset="UTF-8"'];
  for (const headers of [{}, { authorization: "Basic !!" }, encoded("no colon"), TOKEN]) {
    expect(challengeOf(await outcomeWith(echo, headers))).toEqual(challenge);
  }
  expect(challengeOf(await outcomeWith(basic(known), encoded("a:b")))).toEqual(challenge);
});

test("either of two schemes offers both challenges", async () => {
  expect(challengeOf(await outcomeWith(bearer(known).or(echo), {}))[1]).toMatch(/^Bearer, Basic realm/);
});

describe.each(adapters)("%s", (_adapter, client) => {
  const error = new Error("the database is down");
  const throws = () => {
    throw error;
  };

  test.each(tables)("a verifier that throws %s gives a 500 and runs no handler", async (_name, table) => {
    for (const verify of [throws, async () => throws(), () => TE.left(error)]) {
      const [handler, onError] = [vi.fn(), vi.fn()];
      const send = await client(table([[GET, path()], bearer(verify), handler], [[GET, path()], handler]), {
        onError,
      });
      expect((await send("GET", "/", { headers: TOKEN })).status).toBe(500);
      expect(handler).not.toHaveBeenCalled();
      expect(onError).toHaveBeenCalledExactlyOnceWith(error, expect.anything());
    }
  });
});
