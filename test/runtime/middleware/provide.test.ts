import { setImmediate as later } from "node:timers/promises";
import { ANY, json, merge, mount, P, path, pipe, provide, rest, setting } from "routecase";
import { expect, test } from "vitest";
import { ask, inline } from "../../support/cases.ts";

const size = setting("size", 20);
const shown = inline([P._, size, (values) => json(values.size)]);
const bodyOf = async (routes, url = "/") => (await ask(routes, "GET", url)).body;

test("a setting has its default until it is provided, and the innermost value wins", async () => {
  expect(await bodyOf(shown)).toBe("20");
  expect(await bodyOf(pipe(shown, provide(size, 1), provide(size, 2)))).toBe("1");
});

test("a value reaches through mounts, and no further than what is wrapped", async () => {
  const routes = inline(
    [[ANY, path("own", rest())], mount(provide(size, 1)(shown))],
    [[ANY, path("inherited", rest())], mount(shown)],
  );
  expect(await bodyOf(provide(size, 2)(routes), "/own")).toBe("1");
  expect(await bodyOf(provide(size, 2)(routes), "/inherited")).toBe("2");
  expect(await bodyOf(merge(provide(size, 3)(inline()), shown))).toBe("20");
});

test("get reads the value in a handler, also after it has waited", async () => {
  const routes = async (req) => json(size.get(await later(req)));
  const bodies = await Promise.all([1, 2].map((value) => bodyOf(provide(size, value)(routes))));
  expect(bodies).toEqual(["1", "2"]);
});

test("settings are told apart by identity, not by name", async () => {
  expect(await bodyOf(provide(setting("size"), 1)(shown))).toBe("20");
});

test("reading a setting that has no value is an error that names it", async () => {
  await expect(bodyOf(inline([P._, setting("db"), () => "in"]))).rejects.toThrow(
    /"db" has no value.*provide/,
  );
  expect(() => provide("db", 1)).toThrow("a key made by setting(name)");
});
