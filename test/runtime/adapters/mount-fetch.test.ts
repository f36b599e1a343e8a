import { ANY, merge, mount, mountFetch, P, path, rest, router, toFetch, unmatched } from "routecase";
import { describe, expect, test, vi } from "vitest";
import { adapters, listen, sendTo } from "../../support/adapters.ts";
import { dial, eventually, head } from "../../support/wire.ts";

const under = (name, handler) =>
  router()
    .with([ANY, path(name, rest())], handler)
    .with(P._, unmatched)
    .exhaustive();

const target = (request) => new Response(request.url.replace(/^http:..[^/]*/, ""));

describe.each(adapters)("%s", (_name, client) => {
  test.each([
    ["/a/b", "/"],
    ["/a/b/", "/"],
    ["/a/b/c/?q=%20", "/c/?q=%20"],
    ["/%61/b/x%2Fy/caf%C3%A9", "/x%2Fy/caf%C3%A9"],
    ["/a/b//c", "//c"],
    ["/a/x/../b/c", "/c"],
  ])("under /a/b, %s is handed over as %s", async (sent, seen) => {
    const send = await client(under("a", mount(under("b", mountFetch(target)))));
    expect((await send("GET", sent)).text).toBe(seen);
  });

  test("keepPrefix hands over the whole path", async () => {
    const send = await client(under("a", mountFetch({ fetch: target }, { keepPrefix: true })));
    expect((await send("GET", "/a/b")).text).toBe("/a/b");
  });

  test("the method, headers and body go in, and the status and cookies come out", async () => {
    const app = async (request) =>
      new Response(`${request.method} ${request.headers.get("x-a")} ${await request.text()}`, {
        status: 201,
        headers: [
          ["set-cookie", "a=1"],
          ["set-cookie", "b=2"],
        ],
      });
    const send = await client(under("a", mountFetch(app)));
    const { status, text, headers } = await send("PUT", "/a", { headers: { "x-a": "1" }, body: "hi" });
    expect([status, text, headers.getSetCookie()]).toEqual([201, "PUT 1 hi", ["a=1", "b=2"]]);
  });

  test("its 404 is final", async () => {
    const routes = under(
      "a",
      mountFetch(() => new Response("theirs", { status: 404 })),
    );
    expect((await (await client(merge(routes, () => "ours")))("GET", "/a")).text).toBe("theirs");
  });
});

test("a Worker's bindings and context are passed on", async () => {
  const handle = toFetch(
    under(
      "a",
      mountFetch((_request, ...extras) => Response.json(extras)),
    ),
  );
  expect(await (await handle(new Request("http://localhost/a"), { env: 1 }, 2)).json()).toEqual([
    { env: 1 },
    2,
  ]);
});

test("the Request's signal aborts when the client leaves", async () => {
  const signals = [];
  const { url } = await listen(
    under(
      "a",
      mountFetch(({ signal }) => new Promise(() => signals.push(signal))),
    ),
  );
  const wire = await dial(url, head("GET", "/a"));
  await eventually(() => expect(signals).toHaveLength(1));
  wire.socket.destroy();
  await eventually(() => expect(signals[0].aborted).toBe(true));
});

test("a method that Fetch forbids is a 501, not an error", async () => {
  const onError = vi.fn();
  const { url } = await listen(under("a", mountFetch(target)), { onError });
  expect([(await sendTo(url, "TRACE", "/a")).status, onError.mock.calls]).toEqual([501, []]);
});

test("what is no Fetch handler is refused at once", () => {
  expect(() => mountFetch({})).toThrow("mountFetch() takes");
});
