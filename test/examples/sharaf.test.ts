import { expect, test } from "vitest";
import { startExample } from "../support/example.ts";

test("the timetable reads typed segments, a nested query and a body, across merged routes", async () => {
  const { send } = await startExample("sharaf");
  const numbers = async (url) => (await send("GET", url)).body.map((train) => train.number);
  expect((await send("GET", "/home")).headers.location).toBe("/trains/weekdays");
  expect(await numbers("/trains?from=Ghent")).toEqual([501, 802]);
  expect(await numbers("/trains?from=Ghent&seats.class=first")).toEqual([501]);
  expect(await numbers("/trains/weekends")).toEqual([802]);
  expect((await send("GET", "/trains")).status).toBe(400);
  expect((await send("GET", "/trains/501")).body.days).toBe("weekdays");
  expect((await send("GET", "/trains/1")).status).toBe(404);
  expect((await send("GET", "/stations/GNT/a/b")).body).toEqual({ code: "GNT", stops: ["a", "b"] });
  expect((await send("POST", "/bookings", { json: { train: 501, passenger: "Ada" } })).status).toBe(201);
  expect((await send("POST", "/bookings", { json: { train: 501 } })).status).toBe(422);
  expect((await send("GET", "/bookings")).headers.allow).toBe("POST");
});
