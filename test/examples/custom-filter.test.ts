import { expect, test } from "vitest";
import { startExample } from "../support/example.ts";

test("each step of the fp-ts filter refuses for its own reason, and the last gives the tenant", async () => {
  const { send } = await startExample("custom-filter");
  const as = (tenant, target = "/reports") => send("GET", target, { headers: { "x-tenant": tenant } });
  expect((await send("GET", "/reports")).status).toBe(400);
  expect((await as("nobody")).status).toBe(403);
  expect((await as("solo")).status).toBe(402);
  expect((await as("ACME", "/reports?prefix=st")).body).toEqual(["stock"]);
  expect((await as("acme", "/reports/0")).body).toBe("sales");
  expect((await as("acme", "/reports/2")).status).toBe(404);
});
