import { request, requestId } from "routecase";
import { expect, test, vi } from "vitest";

const ask = (options, headers) =>
  requestId(options)((req) => requestId.of(req))(request("GET", "/", { headers }));
const UUID = /^[0-9a-f-]{36}$/;

test("each request gets an id of its own, in the handler and in the answer", () => {
  const [first, second] = [ask(), ask()];
  expect(first.body).toMatch(UUID);
  expect(first.header("x-request-id")).toBe(first.body);
  expect(second.body).not.toBe(first.body);
});

test("an id that comes with the request is kept, if it is trusted and looks like one", () => {
  expect(ask({}, { "x-request-id": "edge-7" }).body).toBe("edge-7");
  expect(ask({ trust: false }, { "x-request-id": "edge-7" }).body).toMatch(UUID);
  for (const id of ["a b", "<b>", "x".repeat(201)])
    expect(ask({}, { "x-request-id": id }).body).toMatch(UUID);
});

test("the header and the generator can be chosen", () => {
  expect(ask({ header: "X-Trace", generate: () => "t1" }).header("x-trace")).toBe("t1");
});

test("onError can tell which request failed", () => {
  const onError = vi.fn((_error, req) => requestId.of(req));
  requestId({ generate: () => "t1" })(() => JSON.parse("{"))(request("GET", "/", { onError }));
  expect(onError).toHaveReturnedWith("t1");
});
