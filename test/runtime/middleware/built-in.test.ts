import {
  compress,
  conditional,
  cors,
  GET,
  html,
  logger,
  merge,
  P,
  path,
  pipe,
  recover,
  request,
  requestId,
  router,
  secureHeaders,
  timeout,
  unmatched,
} from "routecase";
import { describe, expect, test } from "vitest";
import { adapters } from "../../support/adapters.ts";

const routes = router()
  .with([GET, path()], () => "ok")
  .with([GET, path("fails")], () => Promise.reject(new Error("no")))
  .with(P._, unmatched)
  .exhaustive();

const stack = (write = () => {}) =>
  pipe(
    routes,
    timeout(60_000),
    conditional(),
    compress({ threshold: 0 }),
    cors({ origins: "*" }),
    secureHeaders(),
    requestId(),
    logger({ write }),
  );
const headers = { "accept-encoding": "gzip" };

describe.each(adapters)("%s", (_name, client) => {
  test.each([
    ["GET", "/", 200],
    ["GET", "/%zz", 400],
    ["GET", "/nowhere", 404],
    ["PUT", "/", 405],
    ["GET", "/fails", 500],
  ])("every middleware applies to %s %s, a %i", async (method, target, status) => {
    const lines = [];
    const send = await client(
      stack((line) => lines.push(line)),
      { onError: () => {} },
    );
    const response = await send(method, target, { headers });
    expect(response.status).toBe(status);
    expect(Object.fromEntries(response.headers)).toMatchObject({
      "content-encoding": "gzip",
      "access-control-allow-origin": "*",
      "x-content-type-options": "nosniff",
    });
    const id = response.headers.get("x-request-id");
    expect(lines).toEqual([expect.stringMatching(`^${method} ${target} ${status} [0-9.]+ms ${id}$`)]);
  });

  test("merge and recover still see a miss through all of them", async () => {
    expect((await (await client(merge(stack(), () => "next")))("GET", "/a", { headers })).text).toBe("next");
    const send = await client(recover(({ status }) => html`<p>${status}`)(stack()));
    expect(await send("GET", "/a", { headers })).toMatchObject({ status: 404, text: "<p>404" });
  });
});

test("they make no promise for routes that make none", () => {
  expect(stack()(request("GET", "/")).status).toBe(200);
});
