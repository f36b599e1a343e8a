import { expect, test } from "vitest";
import { startExample } from "../support/example.ts";

test("the lockers admit a courier by token or cookie, and every rejection has one form", async () => {
  const { send } = await startExample("warp");
  const json = { to: "Ada" };
  const kim = { token: "kim-token", json };
  expect((await send("PUT", "/lockers/4", { json })).body.status).toBe(401);
  expect((await send("PUT", "/lockers/4", kim)).body).toEqual({ to: "Ada", courier: "kim" });
  expect(await send("PUT", "/lockers/4", kim)).toMatchObject({
    status: 409,
    body: { error: "This locker is full" },
  });
  expect((await send("PUT", "/lockers/5", { ...kim, json: { to: "a".repeat(2000) } })).status).toBe(413);
  expect((await send("GET", "/lockers")).body).toEqual([4]);
  expect((await send("GET", "/lockers?limit=0")).status).toBe(400);
  expect((await send("DELETE", "/lockers/4", { headers: { cookie: "token=other" } })).status).toBe(401);
  expect((await send("DELETE", "/lockers/4", { headers: { cookie: "token=kim-token" } })).status).toBe(204);
  expect((await send("GET", "/lockers")).body).toEqual([]);
});
