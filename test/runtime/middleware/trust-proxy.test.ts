import {
  ANY,
  body,
  clientAddress,
  GET,
  host,
  json,
  merge,
  mount,
  P,
  path,
  pipe,
  provide,
  rest,
  router,
  setting,
  toFetch,
  trustProxy,
  unmatched,
} from "routecase";
import { expect, test } from "vitest";
import { listen } from "../../support/adapters.ts";
import { ask, inline } from "../../support/cases.ts";

const echo = router()
  .with(P._, clientAddress(), ({ address }, req) => `${req.url} ${address}`)
  .otherwise(unmatched);

const seen = async (routes, headers, address = "10.0.0.1") => {
  const answer = await ask(routes, "GET", "http://inner:3000/a?b=1", { headers, address });
  return answer.status === 200 ? answer.body : answer.status;
};

const forwarding = {
  "x-forwarded-for": "192.0.2.1",
  "x-forwarded-proto": "https",
  "x-forwarded-host": "cars.example",
};
const OWN = "http://inner:3000/a?b=1 10.0.0.1";
const behindOne = trustProxy({ proxies: 1 });

test("the proxy's headers are believed inside trustProxy, and nowhere else", async () => {
  expect(await seen(behindOne(echo), forwarding)).toBe("https://cars.example/a?b=1 192.0.2.1");
  expect(await seen(echo, forwarding)).toBe(OWN);
  expect(await seen(trustProxy({ proxies: 0 })(echo), forwarding)).toBe(OWN);
  expect(
    await seen(
      merge(behindOne(inline([P._, clientAddress().refine((_, req) => !req.url), () => ""])), echo),
      forwarding,
    ),
  ).toBe(OWN);
});

test.each([
  [1, {}, OWN],
  [1, { "x-forwarded-proto": "HTTPS" }, "https://inner:3000/a?b=1 10.0.0.1"],
  [
    1,
    { "x-forwarded-proto": "wss", "x-forwarded-host": "Cars.example:443" },
    "https://cars.example/a?b=1 10.0.0.1",
  ],
  [1, { "x-forwarded-host": "evil, [::1]:81" }, "http://[::1]:81/a?b=1 10.0.0.1"],
  [
    2,
    { "x-forwarded-for": "1.1.1.1, 192.0.2.1, 10.0.0.2", "x-forwarded-proto": "http, https, http" },
    "https://inner:3000/a?b=1 192.0.2.1",
  ],
  [2, { ...forwarding, "x-forwarded-for": "192.0.2.1, 10.0.0.2" }, "https://cars.example/a?b=1 192.0.2.1"],
  [1, { forwarded: "for=192.0.2.1;proto=https;host=evil" }, OWN],
  [1, { "x-forwarded-proto": "javascript" }, 400],
  [1, { "x-forwarded-host": "a@evil" }, 400],
  [1, { "x-forwarded-host": "evil/admin?" }, 400],
  [1, { "x-forwarded-host": "a:99999" }, 400],
  [1, { "x-forwarded-for": "unknown" }, 400],
])("behind %i proxies, %j gives %s", async (proxies, headers, expected) => {
  expect(await seen(trustProxy({ proxies })(echo), headers)).toBe(expected);
});

test("with a test for proxies, a client that comes around them is not believed", async () => {
  const routes = trustProxy({ proxies: (address) => address.startsWith("10.") })(echo);
  expect(await seen(routes, forwarding)).toBe("https://cars.example/a?b=1 192.0.2.1");
  expect(await seen(routes, forwarding, "198.51.100.1")).toBe("http://inner:3000/a?b=1 198.51.100.1");
  expect(await seen(trustProxy({ proxies: async () => true })(echo), forwarding)).toBe(OWN);
});

test("under RFC 7239 all three come from the proxies' own elements", async () => {
  const routes = trustProxy({ proxies: 1, header: "Forwarded" })(echo);
  const sent = (forwarded) => seen(routes, { ...forwarding, forwarded });
  expect(await sent('host=evil, for=192.0.2.7;proto=https;host="b.example:81"')).toBe(
    "https://b.example:81/a?b=1 192.0.2.7",
  );
  expect(await sent("host=evil;proto=https, for=192.0.2.7")).toBe("http://inner:3000/a?b=1 192.0.2.7");
  expect(await sent('for=192.0.2.7;host="')).toBe(400);
});

test("host(), the address and the body reach through mounts and settings, on a socket and under Fetch", async () => {
  const guard = host("cars.example").and(clientAddress()).and(body.text());
  const inner = inline([[ANY, path("b")], guard, (values, req) => json([req.url.href, values])]);
  const routes = behindOne(inline([[ANY, path("a", rest())], mount(pipe(inner, provide(setting("n"), 1)))]));
  const expected = '["https://cars.example/a/b",{"address":"192.0.2.1","body":"hi"}]';
  const init = { method: "POST", headers: forwarding, body: "hi" };
  expect(await (await fetch(`${(await listen(routes)).url}/a/b`, init)).text()).toBe(expected);
  expect(await (await toFetch(routes)(new Request("http://inner/a/b", init))).text()).toBe(expected);
});

test("an address that is not one refuses only the cases that ask for it", async () => {
  const routes = behindOne(inline([[GET, path("a")], (_, req) => req.url.protocol]));
  expect(await seen(routes, { ...forwarding, "x-forwarded-for": "unknown" })).toBe("https:");
});

test.each([undefined, {}, { proxies: true }, { proxies: "1" }])(
  "trustProxy(%j) is refused at once",
  (options) => {
    expect(() => trustProxy(options)).toThrow("trustProxy() takes proxies");
  },
);
