import { GET, path, type Req, request } from "routecase";
import { match } from "ts-pattern";
import { car, matchRequest, reading } from "./paths.ts";

export const evaluated: string[] = [];

const giving = (name: string) => {
  evaluated.push(name);
  return () => name;
};

const fail = (error: Error): never => {
  throw error;
};

export const routes = (req: Req): unknown =>
  matchRequest(req)
    .returnType<string>()
    .with([reading, car], ({ carId }) => `car ${carId}`)
    .with([GET, path("a")], giving("a"))
    .with([GET, path("b")] as const, giving("b"))
    .with([GET, path("fails")], () => fail(new Error("on purpose")))
    .otherwise(() => "missed");

export const theirs = (req: Req): unknown =>
  match<Req, string>(req)
    .with([GET, car], ({ carId }) => `their car ${carId}`)
    .otherwise(giving("theirs"));

// This comes while paths.ts has not run. What it finds there must not be kept for later requests.
try {
  routes(request("GET", "/cars/1"));
} catch {
  // As it would uncompiled.
}
evaluated.length = 0;
