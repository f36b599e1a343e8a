// What was written against release 0.1, or stored by it. The files in release/ are never brought up to date.
import { readFileSync, rmSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { answerOf, request, signedCookie } from "routecase";
import { expect, onTestFinished, test } from "vitest";
import { run } from "../support/program.ts";
import { ours, theirs } from "./release/compiled.js";
import { routes as shop } from "./release/generated.ts";

const root = fileURLToPath(new URL("../..", import.meta.url));
const node = (...args) => run(process.execPath, args, { cwd: root });

test("a program compiles, with declarations, and runs", async () => {
  onTestFinished(() => rmSync(`${root}.tmp/release`, { recursive: true, force: true }));
  const flags = "--ignoreConfig --strict --declaration --skipLibCheck --module nodenext --types node";
  const places = "--rootDir test/package/release --outDir .tmp/release test/package/release/program.ts";
  const passed = { code: 0, output: "" };
  expect(await node("node_modules/typescript/bin/tsc", ...`${flags} ${places}`.split(" "))).toEqual(passed);
  expect(await node(".tmp/release/program.js")).toEqual(passed);
});

test.each([
  ["fxBFnOS-1jN3KPdE9oF1kpZp3rc6etqpVqzVVQeEBxs..%C3%85da.1%3B%20ok", "Åda.1; ok"],
  ["VotfIQACWtx0jrrvADWdomiOm82dsPbO8rV33sPo-JY.32472144000.ada", "ada"],
])("the signed cookie %s opens", async (stored, user) => {
  const session = signedCookie("user", "0123456789abcdef0123456789abcdef");
  const req = request("GET", "/", { headers: { cookie: `user=${stored}` } });
  expect(await session.task(req)()).toEqual({ _tag: "Right", right: { user } });
});

test("a route file gives the same module", async () => {
  expect(await node("dist/cli/main.js", "gen", "test/package/release/shop.routes")).toEqual({
    code: 0,
    output: readFileSync(`${root}test/package/release/generated.ts`, "utf8"),
  });
});

test("a generated module parses requests and writes links", () => {
  const values = { page: 2, tag: ["a", "b"] };
  const link = shop.href.Books.Index(values);
  expect(link).toBe("/books?page=2&tag=a&tag=b");
  expect(shop.parse(request("GET", link))).toEqual({ name: "Books.Index", values });
  expect(shop.parse(request("GET", "/titles/7")).location).toBe("/books/7");
});

test.each([
  [ours, "GET /cars/7?n=2", {}, 200, '{"id":7,"n":2}'],
  [ours, "GET /me", { authorization: "Bearer t" }, 200, "Ada GET"],
  [ours, "HEAD /me", { authorization: "Bearer t" }, 200, "Ada HEAD"],
  [ours, "GET /me", {}, 401, expect.any(String)],
  [ours, "GET /b", {}, 200, "either"],
  [ours, "PUT /c", { "x-any": "1" }, 200, "any"],
  [ours, "PUT /b", {}, 404, expect.any(String)],
  [theirs, "GET /cars/7", {}, 200, '{"id":7,"method":"GET"}'],
  [theirs, "GET /cars/x", {}, 404, expect.any(String)],
])("the build step's output answers request %#", async (routes, line, headers, status, body) => {
  expect(await answerOf(routes(request(...line.split(" "), { headers })))).toMatchObject({ status, body });
});
