// Prints what the routes answer, as JSON. It starts from the side of the import cycle that comes up short.
import "./paths.ts";
import { request } from "routecase";
import { evaluated, routes, theirs } from "./routes.ts";

const ask = (target: string): unknown => routes(request("GET", target));

const answers = [ask("/cars/7"), ask("/cars/8"), ask("/b"), theirs(request("GET", "/cars/9"))];
try {
  ask("/fails");
} catch (error) {
  const frame = (error as Error).stack?.split("\n")[1];
  console.log(JSON.stringify({ answers, evaluated, frame }));
}
