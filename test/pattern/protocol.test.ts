import { ANY, GET, NonExhaustiveError, PUT, param, path, request, rest, unmatched } from "routecase";
import { isMatching, match, P } from "ts-pattern";
import { expect, test } from "vitest";
import { ask } from "../support/cases.ts";

const car = path("cars", param.int("carId"));

test("ts-pattern's own match hands params to the handler", () => {
  const values = match(request("HEAD", "/cars/7/a/b"))
    .with([PUT, path(rest())], () => "wrong method")
    .with([GET, car], () => "wrong path")
    .with([GET, path(car, rest("more"))], (given) => given)
    .exhaustive();
  expect(values).toEqual({ carId: 7, more: ["a", "b"] });
});

test("isMatching tests a request, and leaves the params on its path", () => {
  const req = request("GET", "/cars/7");
  expect(isMatching([PUT, car], req)).toBe(false);
  expect(isMatching([GET, car], req)).toBe(true);
  expect(req[1].carId).toBe(7);
});

test("P.union and P.not work on paths", () => {
  const pick = (url) =>
    match(request("GET", url))
      .with([ANY, P.union(car, path("latest"))], ({ carId }) => carId ?? "latest")
      .with([ANY, P.not(path("about"))], () => "other")
      .otherwise(() => "about");
  expect(["/cars/7", "/latest", "/x", "/about"].map(pick)).toEqual([7, "latest", "other", "about"]);
});

test("under ts-pattern's own match a miss is always a 404", async () => {
  const routes = (req) =>
    match(req)
      .with([GET, car], () => "car")
      .with(P._, unmatched)
      .exhaustive();
  expect((await ask(routes, "PUT", "/cars/7")).status).toBe(404);
});

test("a NonExhaustiveError names the request, and shows none of its secrets", () => {
  const miss = () => match(request("GET", "/a?key=secret", { headers: { cookie: "secret" } })).run();
  expect(miss).toThrow(NonExhaustiveError);
  expect(miss).toThrow(/"GET \/a"$/);
});
