import { json, request } from "routecase";
import { describe, expect, test } from "vitest";
import { adapters } from "../../../support/adapters.ts";

describe.each(adapters)("%s", (_name, client) => {
  test("a request shows its method, URL, segments, query and headers", async () => {
    const send = await client((req) =>
      json({
        method: req.method,
        url: req.url.pathname + req.url.search,
        segments: req.segments,
        query: [...req.query],
        headers: [req.headers.get("x-a"), req.header("X-A"), req.header("constructor") ?? "none"],
        aborted: req.signal.aborted,
      }),
    );
    expect((await send("PUT", "/a%20b/c??q=1+2", { headers: { "X-a": "1" } })).json()).toEqual({
      method: "PUT",
      url: "/a%20b/c??q=1+2",
      segments: ["a b", "c"],
      query: [["?q", "1 2"]],
      headers: ["1", "1", "none"],
      aborted: false,
    });
  });

  test("the body can be read again, by readers that overlap too", async () => {
    const send = await client(async (req) => {
      const [text, value] = await Promise.all([req.text(), req.json()]);
      return json([
        text.length,
        value.length,
        (await req.bytes()).length,
        await new Response(req.stream()).json(),
      ]);
    });
    const value = "é".repeat(100_000);
    const response = await send("POST", "/", { body: JSON.stringify(value) });
    expect(response.json()).toEqual([100_002, 100_000, 200_002, value]);
  });

  test("a reader's refusal in a handler is sent, and is no error of the server's", async () => {
    const errors = [];
    const send = await client(async (req) => json(await req.json({ limit: 4 })), {
      onError: (error) => errors.push(error),
    });
    expect((await send("POST", "/", { body: "{" })).status).toBe(400);
    expect((await send("POST", "/", { body: "12345" })).status).toBe(413);
    expect(errors).toEqual([]);
  });
});

test("request() takes a path or a URL, and a value to send as JSON", async () => {
  expect(request("GET", "https://example.com/a").url.host).toBe("example.com");
  const req = request("POST", "//a", { json: { a: 1 } });
  expect([req.segments, req.header("content-type"), await req.json()]).toEqual([
    ["", "a"],
    "application/json",
    { a: 1 },
  ]);
  expect(() => request("GET", "cars")).toThrow('starts with "/"');
});

test("a body that was streamed cannot be read again", async () => {
  const req = request("POST", "/", { body: "a" });
  await new Response(req.stream()).text();
  await expect(req.text()).rejects.toThrow("read as a stream");
});

test("a body that breaks off is refused, never handed over in part", async () => {
  const body = new ReadableStream({
    start: (controller) => controller.enqueue(new Uint8Array(1)),
    pull: (controller) => controller.error(new Error("reset")),
  });
  await expect(request("POST", "/", { body }).bytes()).rejects.toMatchObject({ rejection: { status: 400 } });
});

test("a limit that is not a number lets no body through", async () => {
  const req = request("POST", "/", { body: "a" });
  await expect(req.bytes({ limit: Number("1mb") })).rejects.toThrow("limit of NaN");
});
