import { describe, test } from "vitest";
import { BY_ID, expectMarks, ME, one } from "./marked.ts";

const numbered = (count, line) => Array.from({ length: count }, (_, at) => line(at)).join(" ");

/** The second case is dead unless something changes `config.users`. */
const ON_CONFIG = `serve((req) => match(req)
  .with([GET, path(config.users, param.string("id"))], () => "one") // note
  .with(${ME}, () => "me").otherwise(unmatched));`;

const HIDDEN = `serve((req) => match(req).with(${BY_ID}, () => "one")
  .with(${ME}, () => "me") // dead
  .otherwise(unmatched));`;

describe("past a bound on the work, nothing is assumed", () => {
  test("a change at the end of 200 nested calls", () => {
    expectMarks(`const config = { users: "users" };
      ${numbered(200, (at) => `function f${at}(c) { f${at + 1}(c); }`)}
      function f200(c) { c.users = "people"; }
      f0(config); ${ON_CONFIG}`);
  });

  test("a change in a late turn of a long loop", () => {
    expectMarks(`const config = { users: "users" };
      for (let at = 0; at < 1e9; at++) if (at === 5e8) config.users = "people";
      ${ON_CONFIG}`);
  });

  test("a change at the bottom of an expression that is nested 1,000 deep", () => {
    expectMarks(`const config = { users: "users" };
      const sum = (config.users = "people") ${numbered(1000, () => '+ "x"')};
      ${ON_CONFIG}`);
  });

  test("a change of a variable there", () => {
    expectMarks(`let users = "users";
      const sum = (users = "people") ${numbered(1000, () => '+ "x"')};
      ${ON_CONFIG.replace("config.users", "users")}`);
  });

  const LONG = `let n = 0; ${numbered(9000, (at) => `n = n + ${at};`)}`;

  test.each([
    ["an assignment", 'config.users = "people";'],
    ["an assignment to an alias", 'const alias = config; alias.users = "people";'],
    ["Object.assign", 'Object.assign(config, { users: "people" });'],
    ["a helper", "rename(config);"],
    ["a package", "load(config);"],
  ])("%s at the end of a callback that is too long", (_name, change) => {
    expectMarks(`import { load } from "settings"; const config = { users: "users" }; const rename = (c) => { c.users = "people"; };
      setInterval(() => { ${LONG} ${change} }, 1000); ${ON_CONFIG}`);
  });

  test("but what such a callback leaves alone is still known", () => {
    expectMarks(`const config = { users: "users" }; setInterval(() => { ${LONG} console.log(config.users); }, 1000);
      ${HIDDEN.replace('"users"', "config.users")}`);
  });

  test("routes at the end of 200 nested calls get a note", () => {
    expectMarks(
      `${numbered(200, (at) => `const f${at} = (routes) => f${at + 1}(routes);`)} const f200 = (routes) => routes; serve(merge(f0(${one(BY_ID)}), ${one(ME)})); // note`,
    );
  });
});

describe("code without an end does not keep the linter from the routes", () => {
  test.each([
    ["recursion", "const f = (n) => f(n + 1) + f(n + 2); export const g = () => f(0);"],
    [
      "a tree of calls",
      `${numbered(40, (at) => `const f${at} = () => { f${at + 1}(); f${at + 1}(); };`)} const f40 = () => {}; f0();`,
    ],
    ["a text that doubles", 'let text = "x"; for (let at = 0; at < 100; at++) text += text;'],
    ["a list that doubles", "let list = [1]; for (let at = 0; at < 30; at++) list = [...list, ...list];"],
    ["many ways through", `let n = 0; ${numbered(60, (at) => `if (process.env.F${at}) n = n * 2 + ${at};`)}`],
  ])("%s", (_name, code) => {
    expectMarks(`${code} ${HIDDEN}`);
  });
});

test("a mounted router that an export also uses, which nothing imports", () => {
  expectMarks({
    "users.ts": `export const users = ${one('[GET, path("me")]')};`,
    "admin.ts":
      'import { users } from "./users.js"; export const handler = toFetch(users); export const other = merge(users);',
    "app.ts": `import { users } from "./users.js";
      serve((req) => match(req).with(${BY_ID}, () => "one").with([ANY, path("users", rest())], mount(users)).otherwise(unmatched));`,
  });
  expectMarks({
    "users.ts": `export const users = ${one('[GET, path("me")]')};`,
    "admin.ts": `import { users } from "./users.js";
      export const admin = (req) => match(req).with([ANY, path("admin", rest())], mount(users)).otherwise(unmatched);`,
    "app.ts": `import { users } from "./users.js";
      serve((req) => match(req).with(${BY_ID}, () => "one").with([ANY, path("users", rest())], mount(users)).otherwise(unmatched));`,
  });
});
