import { header } from "routecase";
import { expect, test } from "vitest";
import { outcomeWith } from "../../../support/cases.ts";

test("a header is found in any letter case, and given under the name as written", async () => {
  expect(await outcomeWith(header.int("X-Count"), { "x-COUNT": "3" })).toEqual({ "X-Count": 3 });
});

test("a missing header is a 400 that names it, unless it has a default", async () => {
  expect(await outcomeWith(header.string("x-key"), {})).toMatchObject({
    status: 400,
    errors: [{ in: "header", field: "x-key", detail: "is required" }],
  });
  expect(await outcomeWith(header.string("x-key").default("none"), { "x-key": "" })).toEqual({
    "x-key": "none",
  });
});

test("header.is selects on the exact value, and is a 404 otherwise", async () => {
  const beta = header.is("X-Channel", "beta");
  expect(await outcomeWith(beta, { "x-channel": "beta" })).toEqual({});
  for (const headers of [{}, { "x-channel": "Beta" }])
    expect((await outcomeWith(beta, headers)).status).toBe(404);
});
