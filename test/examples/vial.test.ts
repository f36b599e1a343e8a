import { expect, test } from "vitest";
import { startExample } from "../support/example.ts";

test("the recipe box serves pages and their source, and only the cook edits", async () => {
  const { send } = await startExample("vial");
  const headers = { authorization: `Basic ${btoa("cook:thyme")}` };
  expect((await send("GET", "/soup")).body).toBe("<h1>soup</h1><p>Boil leeks &amp; potatoes.</p>");
  expect((await send("GET", "/soup.md")).body).toBe("Boil leeks & potatoes.");
  expect((await send("GET", "/about")).body).toBe("A box of recipes");
  expect((await send("GET", "/stew")).status).toBe(404);
  expect((await send("GET", "/old/stew.txt")).body).toBe("Nothing is filed under old/stew.txt");
  expect((await send("DELETE", "/edit/soup")).status).toBe(401);
  expect((await send("DELETE", "/edit/soup", { headers })).status).toBe(204);
  expect((await send("PUT", "/edit/pea%20stew", { headers, body: "Simmer." })).status).toBe(204);
  expect((await send("GET", "/")).body).toBe('<a href="/pea%20stew">pea stew</a>');
});
