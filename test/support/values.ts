import { ANY, match, request } from "routecase";

/** The values that a path pattern takes from a URL, or `undefined` if it does not match. */
export const valuesAt = (pattern, url) =>
  match(request("GET", url))
    .with([ANY, pattern], (values) => values)
    .otherwise(() => undefined);
