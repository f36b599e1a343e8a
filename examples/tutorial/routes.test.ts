import assert from "node:assert/strict";
import { test } from "node:test";
import { toFetch } from "routecase";
import { client } from "routecase/client";
import { routes } from "./routes.ts";

const api = client<typeof routes>("http://localhost", { fetch: toFetch(routes) });
const json = { text: "Call Bob" };

test("a stranger cannot write", async () => {
  assert.equal((await api("POST /notes", { json })).status, 401);
});

test("a note is kept, with its author", async () => {
  const made = await api("POST /notes", { json, headers: { authorization: "Bearer t0ken" } });
  assert(made.ok);
  const got = await api("GET /notes/{id}", { params: await made.json() });
  assert.deepEqual(await got.json(), { text: "Call Bob", by: "ada" });
});
