import { ANY, GET, logger, mount, param, path, request, rest, router, unmatched } from "routecase";
import { expect, onTestFinished, test, vi } from "vitest";
import { listen, sendTo } from "../../support/adapters.ts";

const ok = () => "ok";

test("a line goes to console.log, without the query", () => {
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  onTestFinished(() => log.mockRestore());
  logger()(ok)(request("GET", "/café?token=secret"));
  expect(log.mock.calls).toEqual([[expect.stringMatching(/^GET \/caf%C3%A9 200 [0-9.]+ms$/)]]);
});

test("write also gets the line's parts", () => {
  const write = vi.fn();
  logger({ write })(() => 201)(request("PUT", "/a"));
  expect(write.mock.calls[0][1]).toEqual({ method: "PUT", path: "/a", status: 201, ms: expect.any(Number) });
});

test("a request with a bad Host header is logged too, on one line", async () => {
  const write = vi.fn();
  await sendTo((await listen(logger({ write })(ok))).url, "GET", "/a%0Ab", { headers: { host: "a b" } });
  expect(write.mock.calls[0][0]).toMatch(/^GET \/a%0Ab 200 /);
});

test("a log that fails goes to onError, and the client gets its answer", async () => {
  const onError = vi.fn();
  const { url } = await listen(logger({ write: () => Promise.reject(new Error("full")) })(ok), { onError });
  expect((await sendTo(url, "GET", "/")).text).toBe("ok");
  expect(onError.mock.calls[0][0].message).toBe("full");
});

test.each([
  ["/orgs/acme/cars/7", "/orgs/{org}/cars/{carId}"],
  ["/orgs/acme/boats", undefined],
  ["/elsewhere", undefined],
])("the route of %s is %s", (target, route) => {
  const write = vi.fn();
  const cars = router()
    .with([GET, path("cars", param.int("carId"))], ok)
    .otherwise(unmatched);
  const orgs = router()
    .with([ANY, path("orgs", param.string("org"), rest())], mount(cars))
    .otherwise(unmatched);
  logger({ write })(orgs)(request("GET", target));
  expect(write.mock.calls[0][1]).toHaveProperty("route", route);
});
