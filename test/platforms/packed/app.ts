import { GET, json, match, P, param, path, query, type Req, unmatched } from "routecase";

export const routes = (req: Req) =>
  match(req)
    .with([GET, path("cars", param.int("carId"))], query.int("page").default(1), (values) => json(values))
    .with(P._, unmatched)
    .exhaustive();
