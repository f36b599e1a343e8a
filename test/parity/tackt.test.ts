import { ANY, GET, json, method, mount, P, param, path, rest, router, unmatched } from "routecase";
import { describe, expect, test } from "vitest";
import { adapters } from "../support/adapters.js";

const inner = router()
  .with([GET, path("status")], () => "up")
  .with(P._, unmatched)
  .exhaustive();

const routes = router()
  .with([method("GET", "PUT"), path("entity", param.int("id"), "resource", rest.string("path"))], (values) =>
    json(values),
  )
  .with([ANY, path("any")], (_, req) => req.method)
  .with([ANY, path("inner", rest())], mount(inner))
  .with(P._, unmatched)
  .exhaustive();

describe.each(adapters)("%s", (_, client) => {
  test.each(["GET", "PUT"])(
    "a case for two methods gives %s a typed param and the joined rest",
    async (verb) => {
      const send = await client(routes);
      expect((await send(verb, "/entity/7/resource/a/b.txt")).json()).toEqual({ id: 7, path: "a/b.txt" });
    },
  );

  test.each(["GET", "DELETE", "PROPFIND"])("a case for any method takes %s", async (verb) => {
    expect((await (await client(routes))(verb, "/any")).text).toBe(verb);
  });

  test("mounted routes see the path without its prefix", async () => {
    const send = await client(routes);
    expect((await send("GET", "/inner/status")).text).toBe("up");
    expect((await send("GET", "/status")).status).toBe(404);
  });

  test.each([
    ["POST", "/entity/7/resource/a", 405, "GET, HEAD, PUT"],
    ["POST", "/entity/seven/resource/a", 404, null],
    ["POST", "/inner/status", 405, "GET, HEAD"],
    ["GET", "/inner/other", 404, null],
  ])("a method miss is told from a path miss: %s %s is %i", async (verb, url, status, allow) => {
    const answer = await (await client(routes))(verb, url);
    expect([answer.status, answer.headers.get("allow")]).toEqual([status, allow]);
  });
});
