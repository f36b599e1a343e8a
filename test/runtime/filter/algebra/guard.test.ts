import { setImmediate as later } from "node:timers/promises";
import {
  bearer,
  body,
  filterAsync,
  GET,
  json,
  not,
  P,
  param,
  path,
  query,
  reject,
  request,
  toFetch,
  unmatched,
} from "routecase";
import { match as tsMatch } from "ts-pattern";
import { describe, expect, test, vi } from "vitest";
import { ask, tables } from "../../../support/cases.ts";

const car = [GET, path("cars", param.int("carId"))];

describe.each(tables)("%s", (_name, table) => {
  test("a filter's values join the path's, and a synchronous one makes no promise", () => {
    const guard = query
      .int("a")
      .and(bearer((token) => token))
      .refine(() => true)
      .map((values) => values);
    const req = request("GET", "/cars/7?a=1", { headers: { authorization: "Bearer ada" } });
    expect(table([car, guard, (values) => json(values)])(req).body).toBe('{"carId":7,"a":1,"user":"ada"}');
  });

  test("a predicate gets the request and the path's values", async () => {
    const routes = table(
      [car, (req, { carId }) => req.method === "GET" && carId > 5, () => "high"],
      [car, () => "low"],
    );
    expect([(await ask(routes, "GET", "/cars/7")).body, (await ask(routes, "GET", "/cars/1")).body]).toEqual([
      "high",
      "low",
    ]);
  });

  test("async guards are awaited one at a time, in order, until one passes", async () => {
    const events = [];
    const step = (name, result) => async () => {
      events.push(`${name} starts`);
      await later();
      events.push(`${name} ends`);
      return result;
    };
    const routes = table(
      [car, step("a", false), () => "a"],
      [car, filterAsync(step("b", reject(401))), () => "b"],
      [car, query.int("missing"), () => "sync"],
      [car, filterAsync(step("c", { c: 1 })), (values) => json(values)],
      [car, step("d", true), () => "d"],
    );
    expect((await ask(routes, "GET", "/cars/7")).body).toBe('{"carId":7,"c":1}');
    expect(events).toEqual(["a starts", "a ends", "b starts", "b ends", "c starts", "c ends"]);
  });

  test("requests that wait at once keep their own values and rejections", async () => {
    const slow = filterAsync((req) => later(req.query.has("ok") ? {} : reject(403, req.segments[1])));
    const routes = table([car, slow, ({ carId }) => `car ${carId}`]);
    const answers = await Promise.all(
      ["1?ok", "2", "3?ok", "4"].map((end) => ask(routes, "GET", `/cars/${end}`)),
    );
    expect(answers.map(({ rejection, body }) => rejection?.detail ?? body)).toEqual([
      "car 1",
      "2",
      "car 3",
      "4",
    ]);
  });

  test("a failing guard moves on to the next case, and a required one answers at once", async () => {
    for (const guard of [query.int("a"), filterAsync(async () => reject(400))]) {
      const statusWith = async (first) =>
        (await ask(table([car, first, () => 201], [car, () => 202]), "GET", "/cars/7")).status;
      expect([await statusWith(guard), await statusWith(guard.required())]).toEqual([202, 400]);
    }
  });

  test("a second guard is an error, and is never skipped", async () => {
    const twice = async () =>
      ask(table([car, query.int("a"), query.int("b"), () => "in"]), "GET", "/cars/7?a=1");
    await expect(twice).rejects.toThrow("Join filters with .and()");
  });
});

describe("in ts-pattern's own match", () => {
  const send = (guard, target, handler, onError) => {
    const routes = (req) =>
      tsMatch(req)
        .with(car, (r) => guard(r), handler)
        .with(P._, unmatched)
        .exhaustive();
    return toFetch(routes, { onError })(
      new Request(`http://localhost${target}`, { headers: { authorization: "Bearer a" } }),
    );
  };

  test("a synchronous filter is a guard, and a required one sends its rejection", async () => {
    const handler = ({ carId }) => `car ${carId}`;
    expect(await (await send(query.int("a"), "/cars/7?a=1", handler)).text()).toBe("car 7");
    expect((await send(query.int("a"), "/cars/7", handler)).status).toBe(404);
    expect((await send(query.int("a").required(), "/cars/7", handler)).status).toBe(400);
  });

  test.each([
    ["filterAsync", filterAsync(async () => reject(401))],
    ["a body filter", body.json()],
    ["an async verifier", bearer(async () => undefined)],
    ["an async verifier that fails", bearer(() => Promise.reject(new Error("down")))],
    ["an async refinement", query.int("a").refine(async () => false)],
    ["a negated async filter", not(bearer(async () => "ada"))],
  ])("%s throws a clear error and lets no one in", async (_name, guard) => {
    const [handler, onError] = [vi.fn(), vi.fn()];
    expect((await send(guard, "/cars/7?a=1", handler, onError)).status).toBe(500);
    expect(handler).not.toHaveBeenCalled();
    expect(onError.mock.calls[0][0].message).toMatch(/async filter .* Import match from "routecase"/);
  });
});
