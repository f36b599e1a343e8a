import { left, right } from "fp-ts/lib/Either.js";
import { none, some } from "fp-ts/lib/Option.js";
import {
  ANY,
  bearer,
  DELETE,
  GET,
  HEAD,
  match,
  merge,
  middleware,
  mount,
  OPTIONS,
  P,
  PATCH,
  POST,
  PUT,
  path,
  pipe,
  rest,
  router,
  TRACE,
  template,
  unmatched,
  withHeaders,
} from "routecase";
import { describe, expect, test } from "vitest";
import { adapters, listen, sendTo } from "../support/adapters.js";

const only =
  (text, ...more) =>
  (req) =>
    match(req)
      .with([GET, template(text)], ...more)
      .with(P._, unmatched)
      .exhaustive();

const signedIn = bearer((token) => token === "key" && "ada").required();
const KEY = { headers: { authorization: "Bearer key" } };

describe.each(adapters)("%s", (_, client) => {
  test("the first match wins, however specific a later one is", async () => {
    const send = await client((req) =>
      match(req)
        .with([GET, template("/:name")], () => "first")
        .with([GET, template("/about")], () => "second")
        .run(),
    );
    expect((await send("GET", "/about")).text).toBe("first");
  });

  test("a filter on one route answers for that route alone", async () => {
    const send = await client(
      merge(
        only("/mine", signedIn, ({ user }) => user),
        only("/*all", () => "open"),
      ),
    );
    expect((await send("GET", "/mine")).status).toBe(401);
    expect((await send("GET", "/mine", KEY)).text).toBe("ada");
    expect((await send("GET", "/other")).text).toBe("open");
  });

  test("a filter on a group covers each of its routes, and no others", async () => {
    const group = merge(
      only("/a", () => "a"),
      only("/b", () => "b"),
    );
    const send = await client((req) =>
      match(req)
        .with([ANY, path("group", rest())], signedIn, mount(group))
        .otherwise(() => "open"),
    );
    for (const name of ["a", "b"]) {
      expect((await send("GET", `/group/${name}`)).status).toBe(401);
      expect((await send("GET", `/group/${name}`, KEY)).text).toBe(name);
    }
    expect((await send("GET", "/other")).text).toBe("open");
  });

  test("middleware on a group can answer before its handlers run", async () => {
    let runs = 0;
    const closed = middleware((req, next) => (req.query.has("open") ? next() : 503));
    const send = await client(
      pipe(
        only("/", () => `run ${++runs}`),
        closed,
      ),
    );
    expect((await send("GET", "/")).status).toBe(503);
    expect((await send("GET", "/?open")).text).toBe("run 1");
  });

  test.each([
    ["a string", "hello", 200, "hello"],
    ["a status number", 418, 418, ""],
    ["Some", some("hello"), 200, "hello"],
    ["None", none, 404, expect.any(String)],
    ["Right", right(some(201)), 201, ""],
    ["Left", left(new Error("secret")), 500, expect.not.stringContaining("secret")],
  ])("%s is a reply", async (_name, reply, status, text) => {
    const send = await client(() => reply, { onError: () => {} });
    expect(await send("GET", "/")).toMatchObject({ status, text });
  });
});

// Over a socket alone, since a Fetch request cannot have the method TRACE.
test("each of the eight methods reaches its own case", async () => {
  const methods = { HEAD, GET, POST, PUT, DELETE, PATCH, OPTIONS, TRACE };
  const names = Object.keys(methods);
  const cases = router();
  for (const name of names) cases.with([methods[name], path()], () => withHeaders(200, { name }));
  const { url } = await listen(cases.run());
  for (const name of names) expect((await sendTo(url, name, "/")).headers.get("name")).toBe(name);
});
