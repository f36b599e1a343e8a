import {
  ANY,
  GET,
  json,
  mapAnswer,
  middleware,
  mount,
  param,
  path,
  pipe,
  reject,
  request,
  rest,
} from "routecase";
import { expect, test, vi } from "vitest";
import { ask, inline } from "../../support/cases.ts";

const stamped = mapAnswer((answer) => answer.with({ headers: { "x-stamp": "1" } }));

test("the last middleware of a pipe is the outermost", async () => {
  const events = [];
  const noting = (name) =>
    middleware(async (_req, next) => {
      events.push(`before ${name}`);
      const answer = await next();
      events.push(`after ${name}`);
      return answer;
    });
  await ask(
    pipe(() => "ok", noting("inner"), noting("outer")),
    "GET",
    "/",
  );
  expect(events).toEqual(["before outer", "before inner", "after inner", "after outer"]);
});

test("middleware that does not call next answers in the routes' place", async () => {
  const routes = vi.fn();
  expect((await ask(middleware(() => reject(503))(routes), "GET", "/")).status).toBe(503);
  expect(routes).not.toHaveBeenCalled();
});

test("next resolves to an answer for every reply, a miss and a thrown error too", async () => {
  const onError = vi.fn();
  const statuses = middleware(async (_req, next) => json((await next()).status));
  const replies = [
    () => "a",
    () => new Response(null, { status: 201 }),
    inline(),
    () => Promise.reject(new Error()),
  ];
  const answers = await Promise.all(replies.map((routes) => ask(statuses(routes), "GET", "/", { onError })));
  expect(answers.map(({ body }) => body)).toEqual(["200", "201", "404", "500"]);
  expect(onError).toHaveBeenCalledOnce();
});

test("mapAnswer keeps synchronous routes synchronous", () => {
  expect(stamped(() => "a")(request("GET", "/")).header("x-stamp")).toBe("1");
});

test("the headers of an immutable Response can be changed", async () => {
  const answer = await ask(
    stamped(() => Response.redirect("http://localhost/a")),
    "GET",
    "/",
  );
  expect([answer.status, answer.header("location"), answer.header("x-stamp")]).toEqual([
    302,
    "http://localhost/a",
    "1",
  ]);
});

test("middleware covers exactly what it wraps, and hands the outer values on", async () => {
  const routes = inline(
    [[ANY, path("in", param.int("n"), rest())], mount(stamped((_req, outer) => json(outer)))],
    [[GET, path("out")], () => "out"],
  );
  const [inside, outside] = [await ask(routes, "GET", "/in/1"), await ask(routes, "GET", "/out")];
  expect([inside.body, inside.header("x-stamp"), outside.header("x-stamp")]).toEqual([
    '{"n":1}',
    "1",
    undefined,
  ]);
});

test("wrapping what is no function is refused at once", () => {
  expect(() => stamped({})).toThrow("takes a function of a request");
});
