import { clientAddress, P, request, router, toFetch, unmatched } from "routecase";
import { expect, test, vi } from "vitest";
import { listen, sendTo } from "../../../support/adapters.ts";

const routesOf = (options) =>
  router()
    .with(P._, clientAddress(options), ({ address }) => address)
    .otherwise(unmatched);

const read = (options, headers, address = "10.0.0.1") => {
  const verdict = clientAddress(options).run(request("GET", "/", { headers, address }));
  return verdict.right?.address ?? verdict.left.status;
};

test("forwarding headers are ignored unless proxies are named", async () => {
  const headers = { "x-forwarded-for": "192.0.2.1", forwarded: "for=192.0.2.1", "x-real-ip": "192.0.2.1" };
  const ask = async (options) =>
    (await sendTo((await listen(routesOf(options))).url, "GET", "/", { headers })).text;
  expect([await ask(), await ask({ proxies: 1 })]).toEqual(["127.0.0.1", "192.0.2.1"]);
});

test.each([
  [1, "forged, 192.0.2.9, 192.0.2.1", "192.0.2.1"],
  [2, "192.0.2.9, 192.0.2.1, 10.0.0.2", "192.0.2.1"],
  [3, "192.0.2.1", "192.0.2.1"],
  [1, "", "10.0.0.1"],
  [1, "192.0.2.1:4711", "192.0.2.1"],
  [1, "[2001:DB8:0::1]:4711", "2001:db8::1"],
  [1, "::ffff:192.0.2.1", "192.0.2.1"],
  [1, "<script>", 400],
  [1, "192.0.2.256", 400],
  [1, "192.0.2.1.", 400],
])("behind %i proxies, %j gives %j", (proxies, sent, expected) => {
  expect(read({ proxies }, { "x-forwarded-for": sent })).toBe(expected);
});

test("a test for proxies stops at the first address that is not one", () => {
  const options = { proxies: (address) => address.startsWith("10.") };
  const headers = { "x-forwarded-for": "10.9.9.9, 192.0.2.1, 10.0.0.2" };
  expect(read(options, headers)).toBe("192.0.2.1");
  expect(read(options, headers, "198.51.100.1")).toBe("198.51.100.1");
});

test("Forwarded is read as RFC 7239", () => {
  const forwarded = 'for=192.0.2.9, proto=https;For="[2001:db8::7]:80";by=10.0.0.1';
  expect(read({ proxies: 1, header: "Forwarded" }, { forwarded })).toBe("2001:db8::7");
});

test("where the runtime tells no address, the error says what to do", async () => {
  const onError = vi.fn();
  const asked = new Request("http://localhost/", { headers: { "cf-connecting-ip": "192.0.2.1" } });
  expect((await toFetch(routesOf(), { onError })(asked)).status).toBe(500);
  expect(onError.mock.calls[0][0].message).toContain("Name the header");
  expect(await (await toFetch(routesOf({ proxies: 1, header: "cf-connecting-ip" }))(asked)).text()).toBe(
    "192.0.2.1",
  );
});

test.each([{ proxies: true }, { proxies: -1 }, { header: "x-real-ip" }])(
  "%j is refused at once",
  (options) => {
    expect(() => clientAddress(options)).toThrow("proxies");
  },
);
