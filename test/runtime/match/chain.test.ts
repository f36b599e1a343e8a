import { describe, expect, test } from "vitest";
import { observe, ways } from "../../support/ways.ts";

describe.each(Object.entries(ways))("%s", (kind, way) => {
  const textsAt = (routes, ...targets) =>
    Promise.all(targets.map(async (target) => (await observe(routes, "GET", target)).text));

  test.each(["id", "constructor", "toString"])(
    "the param %s of another pattern of the case is undefined",
    async (name) => {
      for (const handler of [
        `({ ${name} }) => typeof ${name}`,
        `(values) => typeof values.${name} + req.url.hash`,
      ]) {
        const routes = way(
          `.with([GET, template("/cars")], [GET, template("/cars/{${name}}")], ${kind === "router" ? handler.replace("values)", "values, req)") : handler}).run()`,
        );
        expect(await textsAt(routes, "/cars", "/cars/7")).toEqual(["undefined", "string"]);
      }
    },
  );

  test("narrow changes nothing, as in ts-pattern", async () => {
    const routes = way(
      `.with([GET, path("a")], () => "a").narrow().with([GET, path("b")], () => "b").narrow().otherwise(() => "other")`,
    );
    expect(await textsAt(routes, "/a", "/b", "/c")).toEqual(["a", "b", "other"]);
  });
});
