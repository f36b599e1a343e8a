import { expect, test } from "vitest";
import { startExample } from "../support/example.ts";

test("in the CRUD example anyone signed in reads, writers write, and only its author changes a note", async () => {
  const { send } = await startExample("crud");
  const [ada, bob, eve] = ["ada", "bob", "eve"].map((name) => ({ token: `${name}-token` }));
  const json = { title: "Buy oil" };
  expect(await send("GET", "/notes")).toMatchObject({
    status: 401,
    headers: { "www-authenticate": 'Bearer realm="notes"' },
  });
  expect((await send("POST", "/notes", { json: { title: 1 } })).status).toBe(401);
  expect((await send("POST", "/notes", { ...eve, json })).status).toBe(403);
  expect((await send("POST", "/notes", { ...ada, json: { title: 1 } })).status).toBe(422);

  const { location } = (await send("POST", "/notes", { ...ada, json })).headers;
  expect((await send("PATCH", location, { ...bob, json: { done: true } })).status).toBe(403);
  await send("PATCH", location, { ...ada, json: { done: true, author: "bob" } });
  expect((await send("GET", "/notes", eve)).body).toEqual([
    { id: 1, author: "ada", title: "Buy oil", done: true },
  ]);

  expect((await send("DELETE", location, bob)).status).toBe(403);
  expect((await send("DELETE", location, ada)).status).toBe(204);
  expect((await send("GET", location, ada)).status).toBe(404);
});
