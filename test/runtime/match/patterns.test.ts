import { json, P, reject } from "routecase";
import { describe, expect, test } from "vitest";
import { ask, tables } from "../../support/cases.ts";

describe.each(tables)("%s", (_name, table) => {
  test("P.when takes no promise, reply or failure for a match", async () => {
    const routes = (returned) => table([P.when(() => returned), () => "in"]);
    await expect(ask(routes(Promise.resolve(false)), "GET", "/")).rejects.toThrow("P.when() cannot wait");
    const statuses = [
      { _tag: "None" },
      { _tag: "Left", left: 1 },
      new Error("no"),
      reject(403),
      json({}),
      "yes",
    ].map(async (returned) => (await ask(routes(returned), "GET", "/")).status);
    expect(await Promise.all(statuses)).toEqual([404, 404, 404, 404, 404, 200]);
  });
});
