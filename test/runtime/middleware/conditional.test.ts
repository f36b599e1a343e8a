import { answerOf, compress, conditional, request, stream, text } from "routecase";
import { describe, expect, test, vi } from "vitest";
import { adapters } from "../../support/adapters.ts";

const page = (status = 200, etag = '"v1"') =>
  conditional()(() => text("page", { status, headers: { etag, vary: "Accept" } }));

describe.each(adapters)("%s", (_name, client) => {
  const ask = async (routes, held, method = "GET") =>
    (await client(routes))(method, "/", { headers: { "if-none-match": held } });

  test.each(['W/"v1"', '"x", "v1"', "*"])(
    "If-None-Match: %s is a 304 that keeps ETag and Vary",
    async (held) => {
      const { status, headers, text } = await ask(page(), held);
      expect([status, text, headers.get("etag"), headers.get("vary")]).toEqual([304, "", '"v1"', "Accept"]);
      expect(headers.has("content-type")).toBe(false);
    },
  );

  test("another tag, another status and another method get the answer itself", async () => {
    expect((await ask(page(), '"v11", "v"')).status).toBe(200);
    expect((await ask(page(404), "*")).status).toBe(404);
    expect((await ask(page(), "*", "PUT")).status).toBe(200);
  });

  test("a tag may have a comma in it", async () => {
    expect((await ask(page(200, '"a,b"'), '"x", "a,b"')).status).toBe(304);
  });

  test("a 304 varies as the compressed answer would", async () => {
    expect((await ask(compress()(page()), "*")).headers.get("vary")).toBe("Accept, Accept-Encoding");
  });
});

test("the body that a 304 replaces is cancelled", () => {
  const cancel = vi.fn();
  conditional()(() => stream(new ReadableStream({ cancel })))(
    request("GET", "/", { headers: { "if-none-match": "*" } }),
  );
  expect(cancel).toHaveBeenCalledOnce();
});

describe("inside compress", () => {
  const headers = { etag: '"v1"', "last-modified": "Sun, 06 Nov 1994 08:49:37 GMT" };
  const ask = (routes, more) => answerOf(compress()(routes)(request("GET", "/", { headers: more })));

  test.each([
    ["a large page", 5000, "gzip", 'W/"v1"'],
    ["a small page", 5, "gzip", '"v1"'],
    ["a client that takes no coding", 5000, "identity", '"v1"'],
  ])("the 304 for %s has the tag of the 200", async (_what, size, coding, etag) => {
    const routes = conditional()(() => text("a".repeat(size), { headers }));
    const conditions = [{}, { "if-none-match": etag }, { "if-modified-since": headers["last-modified"] }];
    const answers = await Promise.all(
      conditions.map((one) => ask(routes, { ...one, "accept-encoding": coding })),
    );
    expect(answers.map((answer) => `${answer.status} ${answer.header("etag")}`)).toEqual(
      [200, 304, 304].map((status) => `${status} ${etag}`),
    );
  });

  test("a handler's own 304 has the tag that the client holds", async () => {
    const answer = await ask(() => text("", { status: 304, headers }), { "if-none-match": 'W/"v1"' });
    expect(answer.header("etag")).toBe('W/"v1"');
  });
});

test.each([
  ["Sun, 06 Nov 1994 08:49:37 GMT", 304],
  ["Sunday, 06-Nov-94 08:49:37 GMT", 304],
  ["Sun Nov  6 08:49:37 1994", 304],
  ["Wednesday, 06-Nov-58 08:49:37 GMT", 304],
  ["Sunday, 06-Nov-94 08:49:36 GMT", 200],
  ["Sun Nov  6 08:49:36 1994", 200],
  ["Mon, 30 Feb 2026 00:00:00 GMT", 200],
  ["some day in 2026 GMT", 200],
  ["2026-01-01", 200],
])("If-Modified-Since: %s is a %i", (since, status) => {
  const routes = conditional()(() =>
    text("", { headers: { "last-modified": "Sun, 06 Nov 1994 08:49:37 GMT" } }),
  );
  expect(routes(request("GET", "/", { headers: { "if-modified-since": since } })).status).toBe(status);
});
