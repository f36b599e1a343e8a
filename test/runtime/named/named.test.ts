import {
  bearer,
  body,
  GET,
  header,
  json,
  match,
  named,
  P,
  POST,
  param,
  path,
  query,
  request,
  rest,
  template,
  under,
} from "routecase";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { adapters } from "../../support/adapters.js";

const cars = named({
  list: [GET, path("cars"), query.int("page").optional()],
  show: [GET, path("cars", param.int("carId"))],
  add: [POST, path("cars"), bearer((token) => token === "key" && "ada")],
});

const parse = (table, url, method = "GET") => table.parse(request(method, url));
const linkWith = (filter) => named({ to: [GET, path("a"), filter] }).href.to;

test("parse gives the name and the values of path and filter", () => {
  expect(parse(cars, "/cars/7")).toEqual({ name: "show", values: { carId: 7 } });
  expect(parse(cars, "/cars?page=2", "HEAD")).toEqual({ name: "list", values: { page: 2 } });
});

describe.each(adapters)("%s", (_, client) => {
  test.each([
    ["GET", "/cars/7", 200, null],
    ["GET", "/boats", 404, null],
    ["PUT", "/cars", 405, "GET, HEAD, POST"],
    ["OPTIONS", "/cars/7", 204, "GET, HEAD"],
    ["GET", "/cars?page=x", 400, null],
    ["GET", "/cars/%zz", 400, null],
    ["POST", "/cars", 401, null],
  ])("%s %s is answered with %i", async (method, url, status, allow) => {
    const send = await client((req) =>
      match(cars.parse(req))
        .with({ name: P.union("list", "show", "add") }, ({ values }) => json(values))
        .with({ name: "unmatched" }, ({ rejection }) => rejection)
        .exhaustive(),
    );
    const answer = await send(method, url);
    expect([answer.status, answer.headers.get("allow")]).toEqual([status, allow]);
  });
});

test("a filter that fails moves on to the next route, unless it is required", () => {
  const tableWith = (filter) => named({ first: [GET, path("a"), filter], second: [GET, path("a")] });
  expect(parse(tableWith(query.int("n")), "/a").name).toBe("second");
  expect(parse(tableWith(query.int("n").required()), "/a")).toMatchObject({
    name: "unmatched",
    rejection: { status: 400 },
  });
});

test("an async filter needs parseAsync, and parse says so", async () => {
  const table = named({ add: [POST, path("a"), body.json()] });
  const post = (init) => request("POST", "/a", init);
  expect(await table.parseAsync(post({ json: [1] }))).toEqual({ name: "add", values: { body: [1] } });
  expect((await table.parseAsync(post({ body: "x" }))).rejection.status).toBe(415);
  expect(() => table.parse(post({ json: [1] }))).toThrow("parseAsync");
});

test("a link holds the query values that are given, and none from elsewhere", () => {
  expect(cars.href.show({ carId: 7 })).toBe("/cars/7");
  expect(cars.href.list()).toBe("/cars");
  expect(cars.href.list({ page: undefined })).toBe("/cars");
  expect(cars.href.list({ page: 0 })).toBe("/cars?page=0");
  const link = linkWith(query.int("n").default(1).and(header.string("key")).and(query.string("t").list()));
  expect(link({ key: "secret", t: ["a b", "c&d"] })).toBe("/a?t=a%20b&t=c%26d");
});

test("a link sees through or, refine and required", () => {
  expect(linkWith(query.int("id").or(query.string("name")))({ name: "x" })).toBe("/a?name=x");
  expect(linkWith(query.int("id").or(query.string("id")))({ id: "x" })).toBe("/a?id=x");
  const positive = query.int("n").refine(({ n }) => n > 0);
  expect(linkWith(positive.required())({ n: 1 })).toBe("/a?n=1");
});

test("a query value that would not come back throws", () => {
  expect(() => linkWith(query.string("q"))({})).toThrow('"q" is missing');
  expect(() => linkWith(query.string("q").optional())({ q: "" })).toThrow('"q" is empty');
  expect(() => cars.href.list({ page: 1.5 })).toThrow("must be an integer");
  const page = query.int("p").default(1);
  expect(() => linkWith(page.map(({ p }) => ({ page: p })))({ page: 2 })).toThrow(".map()");
});

test("the values of query.schema come back from a link", () => {
  const shape = z.object({
    q: z.string(),
    tags: z.array(z.string()),
    sort: z.array(z.object({ by: z.string() })),
    range: z.object({ from: z.coerce.number() }),
  });
  const table = named({ find: [GET, path("a"), query.schema(shape)] });
  const values = { query: { q: "a&b", tags: ["x"], sort: [{ by: "y" }, { by: "z" }], range: { from: 3 } } };
  expect(parse(table, table.href.find(values))).toEqual({ name: "find", values });
});

test("tables nest under prefixes, with dotted names and the values of each prefix", () => {
  const site = named({ api: under(path("v1"), { org: under(template("/orgs/{org}"), cars) }) });
  const url = site.href.api.org.show({ org: "acme", carId: 7 });
  expect(url).toBe("/v1/orgs/acme/cars/7");
  expect(site.href["api.org.list"]({ org: "acme" })).toBe("/v1/orgs/acme/cars");
  expect(parse(site, url)).toEqual({ name: "api.org.show", values: { org: "acme", carId: 7 } });
  expect(cars.href.show({ carId: 7 })).toBe("/cars/7");
});

test("a name can be a route and a group, and any name is a link", () => {
  const table = named({ "a.name": [GET, path("n")], a: [GET, path("a")], constructor: [GET, path("c")] });
  expect([table.href.a(), table.href.a.name(), table.href.constructor()]).toEqual(["/a", "/n", "/c"]);
});

test.each([
  [{ any: [GET, template("/{id}")], new: [GET, path("new")] }, /"new" \(GET \/new\) can never run.*"any"/],
  [{ unmatched: [GET, path()] }, 'keeps the name "unmatched"'],
  [{ "a.list": [GET, path()], a: under(path("a"), cars) }, 'two routes have the name "a.list"'],
  [{ 404: [GET, path()] }, "cannot be empty or a number"],
  [{ a: [GET, "/a"] }, 'route "a" is wrong. It must be [method, path]'],
  [{ a: [GET, path(), query.int("a"), query.int("b")] }, ".and()"],
  [{ a: [GET, path(), () => true] }, "Expected a filter"],
  [{ a: [GET, template("/{id}"), query.int("id")] }, "both its path and its query"],
  [{ a: under(template("/{carId}"), cars) }, /"a.show" is wrong.*used twice/],
  [[], "an object of routes"],
])("wrong table %# is an error at construction", (routes, message) => {
  expect(() => named(routes)).toThrow(message);
});

test("a prefix cannot end in a rest", () => {
  expect(() => under(path("a", rest()), cars)).toThrow("without a rest");
});
