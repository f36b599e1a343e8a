import { compress, conditional, request, stream, text } from "routecase";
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
