const { answerOf, GET, json, match, param, path, request, router, unmatched } = require("routecase");
const { lintRoutes } = require("routecase/lint");
const { serve } = require("routecase/node");

const routes = (req) =>
  match(req)
    .with([GET, path("cars", param.string("id"))], ({ id }) => json({ id }))
    .with([GET, path("cars", "new")], () => "a form")
    .otherwise(unmatched);

test("routes are called", async () => {
  expect((await answerOf(routes(request("GET", "/cars/7")))).body).toBe('{"id":"7"}');
});

test("routes are served, with bytes from both sides of Jest's sandbox", async () => {
  const echo = router().otherwise(async (req) => (req.method === "GET" ? Buffer.from("hi") : req.bytes()));
  const server = await serve(echo, { port: 0 });
  try {
    expect(await (await fetch(server.url)).text()).toBe("hi");
    expect(await (await fetch(server.url, { method: "POST", body: "there" })).text()).toBe("there");
  } finally {
    await server.close();
  }
});

test("routes are linted", async () => {
  expect((await lintRoutes(routes)).diagnostics.map(({ rule }) => rule)).toEqual(["unreachable-case"]);
});
