import * as O from "fp-ts/lib/Option.js";
import { answerOf, cors, csrf, pipe, reject, request, trustProxy } from "routecase";
import { describe, expect, test, vi } from "vitest";
import { adapters } from "../../support/adapters.ts";

const OTHER = "https://other.example";

const statusOf = async (routes, headers, url = "https://app.example/") =>
  (await answerOf(routes(request("POST", url, { headers })))).status;

describe.each(adapters)("%s", (_name, client) => {
  test("a request from another site is refused before the routes run, unless its method is safe", async () => {
    const routes = vi.fn(() => 200);
    const send = await client(csrf()(routes));
    const statuses = [];
    for (const method of ["GET", "HEAD", "OPTIONS", "POST", "PUT", "PATCH", "DELETE"]) {
      statuses.push((await send(method, "/", { headers: { "sec-fetch-site": "cross-site" } })).status);
    }
    expect([statuses, routes.mock.calls.length]).toEqual([[200, 200, 200, 403, 403, 403, 403], 3]);
  });
});

test.each([
  [{ "sec-fetch-site": "same-origin", origin: "null" }, 200],
  [{ "sec-fetch-site": "none" }, 200],
  [{ "sec-fetch-site": "same-site" }, 403],
  [{ "sec-fetch-site": "cross-site", origin: "https://app.example" }, 403],
  [{ "sec-fetch-site": "" }, 403],
  [{}, 200],
  [{ origin: "https://app.example" }, 200],
  [{ origin: "https://app.example:8443" }, 403],
  [{ origin: "https://app.example.other.example" }, 403],
  [{ origin: "https://app.example@other.example" }, 403],
  [{ origin: "http://app.example" }, 403],
  [{ origin: "null" }, 403],
  [{ origin: "" }, 403],
  [{ origin: OTHER, "x-forwarded-host": "other.example" }, 403],
])("a POST with %j is a %i", async (headers, status) => {
  expect(
    await statusOf(
      csrf()(() => 200),
      headers,
    ),
  ).toBe(status);
});

test("an https origin names this host also where a proxy has ended TLS", async () => {
  expect(
    await statusOf(
      csrf()(() => 200),
      { origin: "https://app.example" },
      "http://app.example/",
    ),
  ).toBe(200);
});

test("under trustProxy, this host is the one that the proxy names", async () => {
  const routes = pipe(() => 200, csrf(), trustProxy({ proxies: 1 }));
  const proxied = {
    "x-forwarded-for": "203.0.113.9",
    "x-forwarded-host": "public.example",
    "x-forwarded-proto": "https",
  };
  expect(await statusOf(routes, { ...proxied, origin: "https://public.example" })).toBe(200);
  expect(await statusOf(routes, { ...proxied, origin: "https://app.example" })).toBe(403);
});

test.each([[OTHER], [[OTHER]], [(origin) => origin === OTHER]])(
  "a trusted origin passes (%#)",
  async (origins) => {
    const routes = csrf({ origins })(() => 200);
    expect(await statusOf(routes, { "sec-fetch-site": "cross-site", origin: OTHER })).toBe(200);
    expect(await statusOf(routes, { "sec-fetch-site": "cross-site", origin: `${OTHER}.org` })).toBe(403);
  },
);

test.each([[reject(403)], [O.none], [new Error("down")], [[]], [undefined]])(
  "an origins test that does not say yes admits no one, here or in cors (%#)",
  async (returned) => {
    const origins = () => returned;
    expect(
      await statusOf(
        csrf({ origins })(() => 200),
        { origin: OTHER },
      ),
    ).toBe(403);
    const answer = await answerOf(
      cors({ origins })(() => 200)(request("GET", "/", { headers: { origin: OTHER } })),
    );
    expect(answer.header("access-control-allow-origin")).toBeUndefined();
  },
);

test.each([[{ origins: "*" }], [{ origins: [`${OTHER}/`] }], [{ trusted: [OTHER] }]])(
  "%j is refused at once",
  (options) => {
    expect(() => csrf(options)).toThrow("csrf()");
  },
);
