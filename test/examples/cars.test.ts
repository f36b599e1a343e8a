import { expect, test } from "vitest";
import { startExample } from "../support/example.ts";

test("the cars example prints a curl line that works, and lists, adds and removes cars", async () => {
  const { printed, origin, send } = await startExample("cars");
  expect(printed).toContain(`curl ${origin}/cars/1`);
  expect((await send("GET", "/cars/1")).body).toEqual({ id: 1, brand: "Volvo", model: "240", year: 1984 });
  expect((await send("GET", "/cars")).body).toHaveLength(3);
  expect((await send("GET", "/cars?page=0")).status).toBe(400);
  expect((await send("GET", "/cars/citroën")).body).toMatchObject([{ model: "DS" }]);

  expect((await send("POST", "/cars", { json: { brand: "Saab" } })).status).toBe(422);
  const { location } = (await send("POST", "/cars", { json: { brand: "Saab", model: "900", year: 1990 } }))
    .headers;
  expect((await send("PUT", location)).headers.allow).toBe("GET, HEAD, DELETE");
  expect((await send("DELETE", location)).status).toBe(204);
  expect((await send("GET", location)).status).toBe(404);
});
