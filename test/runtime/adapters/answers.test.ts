import { createServer } from "node:http";
import { json, stream, text, toFetch, withHeaders } from "routecase";
import { toNodeListener } from "routecase/node";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { adapters, listen, sendTo } from "../../support/adapters.ts";
import { dial, head } from "../../support/wire.ts";

describe.each(adapters)("%s", (_name, client) => {
  const secret = new Error("secret");
  test.each([
    [
      "thrown",
      () => {
        throw secret;
      },
    ],
    ["rejected", () => Promise.reject(secret)],
  ])("a %s error is a bare 500, and goes to onError with the request", async (_how, routes) => {
    const onError = vi.fn();
    const response = await (await client(routes, { onError }))("GET", "/a");
    expect(response.json()).toEqual({ type: "about:blank", title: "Internal Server Error", status: 500 });
    expect(onError.mock.calls.map(([error, req]) => [error, req.url.pathname])).toEqual([[secret, "/a"]]);
  });

  test("an onError that fails costs neither the answer nor the process", async () => {
    const logged = vi.spyOn(console, "error").mockImplementation(() => {});
    onTestFinished(() => logged.mockRestore());
    const send = await client(() => Promise.reject(secret), {
      onError: () => Promise.reject(new Error("too")),
    });
    expect((await send("GET", "/")).status).toBe(500);
    expect(logged).toHaveBeenCalledWith(secret, new Error("too"));
  });

  test("the length is counted in bytes, whatever the handler claims", async () => {
    const send = await client(() => text("é€", { headers: { "content-length": "2" } }));
    const response = await send("GET", "/");
    expect([response.headers.get("content-length"), response.text]).toEqual(["5", "é€"]);
  });

  test("HEAD gets the length and no body, and may state a length itself", async () => {
    const send = await client((req) =>
      req.segments[0] ? withHeaders(200, { "content-length": "9" }) : json([1]),
    );
    const responses = [await send("HEAD", "/"), await send("HEAD", "/stated")];
    expect(responses.map(({ headers, text }) => [headers.get("content-length"), text])).toEqual([
      ["3", ""],
      ["9", ""],
    ]);
  });

  test.each([
    ["HEAD", 200],
    ["GET", 204],
    ["GET", 304],
  ])("the stream of a %s with status %i is cancelled unread", async (method, status) => {
    const source = { pull: vi.fn(), cancel: vi.fn() };
    const send = await client(() => stream(new ReadableStream(source, { highWaterMark: 0 }), status));
    expect(await send(method, "/")).toMatchObject({ status, text: "" });
    expect([source.pull.mock.calls.length, source.cancel.mock.calls.length]).toEqual([0, 1]);
  });
});

test("routes that are not a function are refused at once", () => {
  expect(() => toFetch({})).toThrow("toFetch() takes a function");
  expect(() => toNodeListener({})).toThrow("toNodeListener() takes a function");
});

describe("on Node", () => {
  test("toNodeListener serves on a server of one's own", async () => {
    const server = createServer(toNodeListener((req) => req.url.search));
    await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
    onTestFinished(() => void server.close());
    expect((await sendTo(`http://127.0.0.1:${server.address().port}`, "GET", "/?a=1")).text).toBe("?a=1");
  });

  test("a target with a scheme and host, or a fragment, is read for its path and query", async () => {
    const { url } = await listen((req) => json([req.segments, req.query.get("q")]));
    expect((await sendTo(url, "GET", "http://localhost/a/b?q=1#c")).json()).toEqual([["a", "b"], "1"]);
  });

  test("a Host header cannot change the path of req.url", async () => {
    const { url } = await listen((req) => req.url.pathname);
    expect((await sendTo(url, "GET", "/a", { headers: { host: "localhost/admin?" } })).status).toBe(400);
  });

  test("a whole body is never sent with a Transfer-Encoding too", async () => {
    const { url } = await listen(() => text("abc", { headers: { "transfer-encoding": "chunked" } }));
    const response = await sendTo(url, "GET", "/");
    expect([response.text, response.headers.has("transfer-encoding")]).toEqual(["abc", false]);
  });

  test("a GET without a body cannot claim a length", async () => {
    const { url } = await listen(() => withHeaders(200, { "content-length": "9" }));
    expect((await sendTo(url, "GET", "/")).headers.get("content-length")).toBe("0");
  });

  test("a reply that cannot be sent is a 500, and the connection goes on", async () => {
    const shared = new Response("once");
    const onError = vi.fn();
    const { url } = await listen((req) => (req.segments[0] ? Response.error() : shared), { onError });
    const wire = await dial(
      url,
      head("GET", "/") + head("GET", "/") + head("GET", "/error", "Connection: close"),
    );
    expect((await wire.closed).match(/HTTP\/1.1 .*/g)).toEqual([
      "HTTP/1.1 200 OK",
      "HTTP/1.1 500 Internal Server Error",
      "HTTP/1.1 500 Internal Server Error",
    ]);
    expect(onError.mock.calls.map(([error]) => error.message).join()).toContain(
      "make a new one for each request",
    );
  });
});
