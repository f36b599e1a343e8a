import { apiKey, basic, bearer } from "routecase";
import { describe, expect, test, vi } from "vitest";
import { outcomeWith } from "../../../support/cases.ts";

const knows = (secret) => (secret === "good" ? "ada" : undefined);

describe.each([
  ["bearer", bearer(knows), (secret) => ({ authorization: `Bearer ${secret}` }), /^Bearer/],
  [
    "a scheme of one's own",
    bearer(knows, { scheme: "Token" }),
    (secret) => ({ authorization: `tOKEN  ${secret}` }),
    /^Token/,
  ],
  [
    "basic",
    basic((_, password) => knows(password)),
    (secret) => ({ authorization: `Basic ${btoa(`a:${secret}`)}` }),
    /^Basic/,
  ],
  [
    "a key in a header",
    apiKey({ header: "X-Key" }, knows),
    (secret) => ({ "x-key": secret }),
    /^ApiKey header="x-key"$/,
  ],
  [
    "a key in a cookie",
    apiKey({ cookie: "Key", realm: "r" }, knows),
    (secret) => ({ cookie: `a=1; Key=${secret}` }),
    /^ApiKey realm="r", cookie="Key"$/,
  ],
])("%s", (_name, signedIn, headersWith, challenge) => {
  test("good credentials give the user, and none or bad ones a 401 with a challenge", async () => {
    expect(await outcomeWith(signedIn, headersWith("good"))).toEqual({ user: "ada" });
    for (const headers of [{}, headersWith("bad")]) {
      expect(await outcomeWith(signedIn, headers)).toHaveProperty("status", 401);
      expect((await outcomeWith(signedIn, headers)).headers["www-authenticate"]).toMatch(challenge);
    }
  });

  test("optional: no credentials give no user, and bad ones are still a 401", async () => {
    expect(await outcomeWith(signedIn.optional(), headersWith("good"))).toEqual({ user: "ada" });
    expect(await outcomeWith(signedIn.optional(), {})).toStrictEqual({ user: undefined });
    expect((await outcomeWith(signedIn.optional(), headersWith("bad"))).status).toBe(401);
  });
});

test.each(["Bearer good", "Token", "Token good more", "Tokengood", "good"])(
  "%j is bad credentials to an optional filter of the scheme Token, and is not verified",
  async (authorization) => {
    const verify = vi.fn(() => "ada");
    expect(
      (await outcomeWith(bearer(verify, { scheme: "Token" }).optional(), { authorization })).status,
    ).toBe(401);
    expect(verify).not.toHaveBeenCalled();
  },
);

test("each describes where its credentials are, and whether they may be absent", () => {
  expect(bearer(knows).description).toStrictEqual({ kind: "auth", scheme: "bearer", verify: knows });
  expect(bearer(knows, { scheme: "Token" }).optional().description).toMatchObject({
    prefix: "Token",
    optional: true,
  });
  expect(apiKey({ header: "X-Key" }, knows).description.credentials).toEqual({
    source: "header",
    name: "x-key",
    optional: false,
  });
});

test("a mistake in the arguments is refused at once", () => {
  expect(() => bearer(knows, { scheme: "Token " })).toThrow("one word");
  expect(() => apiKey({ header: "a", cookie: "b" }, knows)).toThrow("one place");
  expect(() => apiKey(knows)).toThrow("one place");
  expect(() => apiKey({ header: "a" })).toThrow("takes a function");
});
