import { expect, test } from "vitest";
import { startExample } from "../support/example.ts";

test("the stations share state under two configurations, and the most specific case wins", async () => {
  const { send } = await startExample("tide");
  expect((await send("POST", "/cm/stations/dover/readings", { json: 250 })).status).toBe(201);
  expect((await send("GET", "/stations/dover/readings")).body).toEqual({
    unit: "m",
    readings: [1.5, 6, 2.5],
  });
  expect((await send("GET", "/cm/stations/dover/readings")).body).toEqual({
    unit: "cm",
    readings: [150, 600, 250],
  });
  expect((await send("GET", "/help/units")).body).toMatch(/^Levels are in metres/);
  expect((await send("GET", "/help/a/b")).body).toBe('There is no help on "a/b"');
  expect(await send("GET", "/nowhere")).toMatchObject({
    status: 404,
    headers: { "cache-control": "no-store" },
  });
});
