import { GET, json, path, router, toFetch, unmatched, worker } from "routecase";
import { expect, test, vi } from "vitest";

const at = (url) => new Request(new URL(url, "http://localhost"));

test("the handler gives a promise, unless it is sync and the routes answer at once", async () => {
  const routes = (req) => (req.segments[0] ? Promise.resolve("later") : "now");
  const sync = toFetch(routes, { sync: true });
  expect(toFetch(routes)(at("/"))).toBeInstanceOf(Promise);
  expect(await sync(at("/")).text()).toBe("now");
  expect(await sync(at("/later")).then((response) => response.text())).toBe("later");
});

test.each([
  ["http://localhost", [[], ""]],
  ["https://[::1]:8443/a/b?c=/d?e#f", [["a", "b"], "c=%2Fd%3Fe"]],
  ["http://localhost/a#b?c=1", [["a"], ""]],
  ["app://host?c=/d", [[], "c=%2Fd"]],
])("%s is read for its path and query", async (url, expected) => {
  const response = await toFetch((req) => json([req.segments, `${req.query}`]))(at(url));
  expect(await response.json()).toEqual(expected);
});

test("worker() gives each request the env and ctx that came with it, and says when none did", async () => {
  const onError = vi.fn();
  const routes = router()
    .with([GET, path()], worker(), ({ env, ctx }) => ctx.waitUntil(env.name))
    .otherwise(unmatched);
  const handle = toFetch(routes, { onError });
  const ctx = { waitUntil: (name) => `Hello, ${name}` };
  const responses = await Promise.all(["ada", "bob"].map((name) => handle(at("/"), { name }, ctx)));
  expect(await Promise.all(responses.map((each) => each.text()))).toEqual(["Hello, ada", "Hello, bob"]);
  expect((await handle(at("/"))).status).toBe(500);
  expect(onError.mock.calls[0][0].message).toContain("toFetch(routes)(request, env, ctx)");
});
