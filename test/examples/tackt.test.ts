import { expect, test } from "vitest";
import { startExample } from "../support/example.ts";

test("the store keeps objects under keys with slashes, and tells a wrong method from a wrong path", async () => {
  const { send } = await startExample("tackt");
  const url = "/buckets/1/objects/notes/a.txt";
  expect((await send("GET", url)).status).toBe(404);
  expect((await send("PUT", url, { body: "hello" })).status).toBe(204);
  expect((await send("GET", url)).body).toBe("hello");
  expect((await send("GET", "/admin/usage")).body).toEqual({ objects: 1 });
  expect((await send("PATCH", "/ping")).body).toBe("pong to PATCH");
  expect((await send("POST", url)).status).toBe(405);
  expect((await send("POST", "/buckets/one/objects/a")).status).toBe(404);
});
