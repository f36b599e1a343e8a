import "./routes.ts";
import { GET, param, path } from "routecase";

export { match as matchRequest } from "routecase";
export const reading = GET;
export const car = path("cars", param.int("carId"));
