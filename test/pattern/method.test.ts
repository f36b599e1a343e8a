import { ANY, DELETE, GET, HEAD, method, OPTIONS, P, PATCH, POST, PUT, path, TRACE } from "routecase";
import { describe, expect, test } from "vitest";
import { ask, tables } from "../support/cases.ts";

const ALL = ["GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS", "TRACE", "PROPFIND", "get"];

describe.each(tables)("%s", (_name, table) => {
  const takenBy = async (pattern) => {
    const routes = table([[pattern, path()], () => "taken"]);
    const answers = await Promise.all(ALL.map((name) => ask(routes, name, "/")));
    return ALL.filter((_, at) => answers[at].body === "taken");
  };

  test.each(Object.entries({ HEAD, POST, PUT, PATCH, DELETE, OPTIONS, TRACE }))(
    "%s takes that method alone",
    async (name, pattern) => {
      expect(await takenBy(pattern)).toEqual([name]);
    },
  );

  test("GET also takes HEAD, and the plain string does not", async () => {
    expect(await takenBy(GET)).toEqual(["GET", "HEAD"]);
    expect(await takenBy(method("GET", "PROPFIND"))).toEqual(["GET", "HEAD", "PROPFIND"]);
    expect(await takenBy("GET")).toEqual(["GET"]);
  });

  test("ANY and P._ take every method", async () => {
    expect(await takenBy(ANY)).toEqual(ALL);
    expect(await takenBy(P._)).toEqual(ALL);
  });

  test("P.union and P.not work on methods", async () => {
    expect(await takenBy(P.union(GET, PUT))).toEqual(["GET", "HEAD", "PUT"]);
    expect(await takenBy(P.not(GET))).toEqual(ALL.slice(2));
  });

  test("a HEAD case wins where it stands before GET", async () => {
    const routes = table([[HEAD, path()], () => 204], [[GET, path()], () => 200]);
    expect((await ask(routes, "HEAD", "/")).status).toBe(204);
  });
});

test("method() refuses what is no method", () => {
  expect(() => method()).toThrow("at least one name");
  expect(() => method("GET POST")).toThrow('not "GET POST"');
});
