import { ANY, documented, match, mount, P, path, type Req, rest, unmatched } from "routecase";
import { api } from "./api.ts";
import { docs } from "./docs.ts";

export const routes = (req: Req) =>
  match(req)
    .with([ANY, path("api", rest())], mount(api))
    .with([ANY, path("docs", rest())], documented({ hidden: true }, mount(docs)))
    .with(P._, unmatched)
    .exhaustive();
