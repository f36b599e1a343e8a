import { ANY, bearer, cors, GET, P, path, request, router, text, unmatched } from "routecase";
import { describe, expect, test, vi } from "vitest";
import { adapters } from "../../support/adapters.ts";

const APP = "https://app.example.com";
const verify = vi.fn(() => undefined);
const routes = router()
  .with([GET, path("varies")], () => text("ok", { headers: { vary: "Accept" } }))
  .with([ANY, path("private")], bearer(verify), () => "in")
  .with(P._, unmatched)
  .exhaustive();

const granted = ({ headers }) =>
  Object.fromEntries(
    [...headers].flatMap(([name, value]) =>
      name.startsWith("access-control-") ? [[name.slice(15), value]] : [],
    ),
  );

describe.each(adapters)("%s", (_name, client) => {
  const ask = async (options, method, target, headers) =>
    (await client(cors(options)(routes)))(method, target, { headers });
  const preflight = {
    origin: APP,
    authorization: "Bearer t",
    "access-control-request-method": "PUT",
    "access-control-request-headers": "authorization",
  };

  test("a preflight is a 204 before auth, and a request without a token a 401 with CORS headers", async () => {
    const first = await ask({ origins: [APP] }, "OPTIONS", "/private", preflight);
    expect([first.status, granted(first)]).toEqual([
      204,
      { "allow-origin": APP, "allow-methods": "PUT", "allow-headers": "authorization" },
    ]);
    expect(verify).not.toHaveBeenCalled();
    const second = await ask({ origins: [APP] }, "PUT", "/private", { origin: APP });
    expect([second.status, granted(second)]).toEqual([401, { "allow-origin": APP }]);
  });

  test.each([{ origin: APP }, { origin: "https://other.example" }, {}])(
    "Vary holds the handler's name and Origin, given %j",
    async (headers) => {
      expect((await ask({ origins: [APP] }, "GET", "/varies", headers)).headers.get("vary")).toBe(
        "Accept, Origin",
      );
    },
  );

  test.each([`${APP}.other.example`, `${APP}:8443`, "http://app.example.com", "null"])(
    "the origin %s is granted nothing",
    async (origin) => {
      const options = { origins: APP, credentials: true };
      expect(granted(await ask(options, "OPTIONS", "/private", { ...preflight, origin }))).toEqual({});
      expect(granted(await ask(options, "GET", "/varies", { origin }))).toEqual({});
    },
  );

  test("the options become headers", async () => {
    const origins = (origin) => origin.endsWith(".example.com");
    const options = {
      origins,
      methods: ["GET", "POST"],
      headers: [],
      expose: ["etag"],
      credentials: true,
      maxAge: 0,
    };
    const both = { "allow-origin": APP, "allow-credentials": "true" };
    expect(granted(await ask(options, "OPTIONS", "/", preflight))).toEqual({
      ...both,
      "allow-methods": "GET, POST",
      "max-age": "0",
    });
    expect(granted(await ask(options, "GET", "/", { origin: APP }))).toEqual({
      ...both,
      "expose-headers": "etag",
    });
  });

  test("with any origin the answer is the same for all, so it does not vary", async () => {
    const response = await ask({ origins: "*" }, "GET", "/varies", {});
    expect([granted(response), response.headers.get("vary")]).toEqual([{ "allow-origin": "*" }, "Accept"]);
  });

  test("an OPTIONS request that is no preflight reaches the routes", async () => {
    expect(
      (await ask({ origins: "*" }, "OPTIONS", "/varies", { origin: APP })).headers.get("allow"),
    ).toContain("GET");
  });
});

test.each([
  [{ origins: [`${APP}/`] }, "not an origin"],
  [{ origins: ["app.example.com"] }, "not an origin"],
  [{ origins: ["https://*.example.com"] }, "not an origin"],
  [{ origins: "*", credentials: true }, "refuse credentials"],
  [{ origin: APP }, "needs origins"],
])("%j is refused at once", (options, message) => {
  expect(() => cors(options)).toThrow(message);
});

test("an async test, whose promise would let everyone in, is an error", () => {
  const guarded = cors({ origins: async () => false })(routes);
  expect(() => guarded(request("GET", "/", { headers: { origin: APP } }))).toThrow("cannot be async");
});
