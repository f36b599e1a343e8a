import { expect, test } from "vitest";
import { startExample } from "../support/example.ts";

test("the catalogue follows its own links and redirects, and keeps the language", async () => {
  const { send } = await startExample("wayfinder");
  expect((await send("GET", "/?lang=nl")).body).toBe('<a href="/plants?lang=nl">Plants</a>');
  expect(await send("GET", "/flora?lang=nl")).toMatchObject({
    status: 308,
    headers: { location: "/plants?lang=nl" },
  });
  const [fern] = (await send("GET", "/plants?lang=nl")).body;
  expect((await send("GET", "/plants/random?lang=nl")).headers.location).toBe(fern);
  expect((await send("GET", fern)).body.name).toBe("Fern");
  expect((await send("PUT", `${fern}&name=Bracken`)).body.name).toBe("Bracken");
  expect((await send("GET", "/plants?page=2")).body).toEqual([]);
  expect((await send("GET", "/plants?page=two")).status).toBe(400);
  expect((await send("DELETE", fern)).headers.allow).toBe("GET, HEAD, PUT");
});
