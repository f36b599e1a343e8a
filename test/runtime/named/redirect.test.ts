import {
  ANY,
  GET,
  method,
  mount,
  named,
  POST,
  path,
  query,
  redirectTo,
  request,
  rest,
  router,
  template,
  under,
} from "routecase";
import { expect, test } from "vitest";

const table = named({
  autos: [method("GET", "POST"), path("autos"), redirectTo("list")],
  auto: [GET, template("/autos/{id}"), redirectTo("show", 302)],
  byQuery: [GET, path("car.php"), query.int("id"), redirectTo("show")],
  page: [GET, template("/page/{page}"), redirectTo("list")],
  list: [GET, path("cars"), query.int("page").optional()],
  show: [GET, template("/cars/{id:int}")],
});

test.each([
  ["GET", "/autos", 308, "list", "/cars"],
  ["POST", "/autos", 303, "list", "/cars"],
  ["GET", "/autos?page=2&ref=a+b", 308, "list", "/cars?page=2&ref=a+b"],
  ["GET", "/autos/7", 302, "show", "/cars/7"],
  ["GET", "/car.php?id=7&ref=x", 308, "show", "/cars/7?ref=x"],
  ["GET", "/page/3?page=9", 308, "list", "/cars?page=3"],
])("%s %s is a %i to %s at %s", (verb, url, status, to, location) => {
  const parsed = table.parse(request(verb, url));
  expect(parsed).toMatchObject({ name: "redirect", to, location, reply: { status } });
  expect(parsed.reply.header("location")).toBe(location);
});

test("a value that the other route refuses is a 404", () => {
  expect(table.parse(request("GET", "/autos/x"))).toMatchObject({ rejection: { status: 404 } });
});

test("a client cannot steer a redirect to another host", () => {
  const moved = named({
    old: [GET, template("/old/{p}*"), redirectTo("now")],
    now: [GET, template("/{p}*")],
  });
  expect(moved.parse(request("GET", "/old//example.com")).name).toBe("unmatched");
  expect(moved.parse(request("GET", "/old/%5Cexample.com")).location).toBe("/%5Cexample.com");
});

test("a redirect stays under its prefix, and inside its mount", () => {
  const site = named({ shop: under(template("/shops/{shop}"), table) });
  expect(site.parse(request("GET", "/shops/x/autos/7"))).toMatchObject({
    to: "shop.show",
    location: "/shops/x/cars/7",
  });
  const inner = (req) => table.parse(req).location;
  const outer = router()
    .with([ANY, path("a b", rest())], mount(inner))
    .run();
  expect(outer(request("GET", "/a%20b/autos/7"))).toBe("/a%20b/cars/7");
});

test.each([
  [{}, "not in the table"],
  [{ to: [GET, path("b"), redirectTo("from")] }, "a redirect itself"],
  [{ to: [POST, path("b")] }, "takes neither GET"],
  [{ to: [GET, template("/b/{id}")] }, 'no value "id"'],
  [{ to: [GET, path("b")], redirect: [GET, path("c")] }, 'keeps the name "redirect"'],
])("redirect %# could not work, and is an error at construction", (others, message) => {
  expect(() => named({ from: [GET, path("a"), redirectTo("to")], ...others })).toThrow(message);
});

test("a status that is no redirect is refused", () => {
  expect(() => redirectTo("a", 200)).toThrow(RangeError);
});
