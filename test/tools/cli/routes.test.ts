import { expect, test } from "vitest";
import { moduleOf, projectWith, routeLint } from "../../support/lint.ts";

const files = {
  "app.ts": moduleOf(
    [
      '[GET, path("cars")], query.int("page")',
      '[method("PUT", "PATCH"), path("cars", param.int("carId"))]',
      '[GET, path("cars", "new")]',
      '[GET, path("cars", param.int("carId"))]',
      '.with([ANY, path("admin", rest())], signedIn, mount(admin))',
    ],
    { before: 'import { routes as admin } from "./admin.js"; const signedIn = bearer(verify);' },
  ),
  "admin.ts": moduleOf(['[POST, path("users")], body.json()']),
};
const lines = (...args) => {
  const { status, stdout, stderr } = routeLint(projectWith(files), args);
  expect([status, stderr]).toEqual([0, ""]);
  return stdout.trimEnd().split("\n");
};

test("routes prints the whole table, with full paths and the guards of the mounts", () => {
  expect(lines("routes")).toEqual([
    "METHOD     PATH               GUARDS                 SOURCE",
    'GET        /cars              query.int("page")      app.ts:2',
    "PUT|PATCH  /cars/{carId:int}                         app.ts:3",
    "GET        /cars/new                                 app.ts:4",
    "GET        /cars/{carId:int}                         app.ts:5",
    "POST       /admin/users       signedIn, body.json()  admin.ts:2",
  ]);
  expect(JSON.parse(lines("routes", "--format", "json").join("")).routes.at(-1)).toEqual({
    method: "POST",
    path: "/admin/users",
    guards: ["signedIn", "body.json()"],
    file: "admin.ts",
    line: 2,
    column: 4,
  });
});

test("explain shows the case that wins, and why each earlier one missed", () => {
  expect(lines("explain", "GET", "/cars/7")).toMatchInlineSnapshot(`
    [
      "GET /cars/7 goes to app.ts:5",
      "  missed  app.ts:2  GET /cars                    the path is too long",
      "  missed  app.ts:3  PUT|PATCH /cars/{carId:int}  the method is GET, not PUT|PATCH",
      "  missed  app.ts:4  GET /cars/new                segment 2 is "7", not "new"",
      "  wins    app.ts:5  GET /cars/{carId:int}        its handler answers",
    ]
  `);
});

test("explain reads the query and headers, and says where the user's code decides", () => {
  const verdict = (...args) => lines("explain", ...args)[0];
  expect(verdict("get", "/cars?page=2")).toBe("GET /cars?page=2 goes to app.ts:2");
  expect(lines("explain", "GET", "/cars?page=x")[1]).toMatch(/missed.*its guard refuses/);
  const steps = (...headers) =>
    JSON.parse(
      lines("explain", "POST", "/admin/users", "--format", "json", ...headers).join(""),
    ).applications[0].steps.map(({ outcome }) => outcome);
  expect(steps()[4]).toBe("missed");
  expect(steps("-H", "Authorization: Bearer abc")[4]).toBe("depends");
});

test.each([
  [["GET"], "explain takes a method and a URL"],
  [["GET", "/%zz"], "malformed percent-escape"],
  [["GET", "/", "-H", "nonsense"], 'A header is written "Name: value"'],
])("explain %j is exit 2, with the cause", (args, message) => {
  const { status, stderr } = routeLint(projectWith(files), ["explain", ...args]);
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
});
