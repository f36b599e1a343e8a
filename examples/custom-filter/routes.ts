import * as E from "fp-ts/lib/Either.js";
import * as O from "fp-ts/lib/Option.js";
import * as TE from "fp-ts/lib/TaskEither.js";
import {
  Filter,
  filter,
  GET,
  json,
  match,
  P,
  param,
  path,
  pipe,
  query,
  type Req,
  reject,
  unmatched,
} from "routecase";

type Tenant = { name: string; plan: "free" | "pro"; reports: string[] };

const tenants = new Map<string, Tenant>([
  ["acme", { name: "acme", plan: "pro", reports: ["sales", "stock"] }],
  ["solo", { name: "solo", plan: "free", reports: [] }],
]);

// Stands in for a database.
const findTenant = (name: string): TE.TaskEither<Error, O.Option<Tenant>> =>
  TE.of(O.fromNullable(tenants.get(name)));

const tenantName = filter((req) =>
  pipe(
    req.header("x-tenant"),
    E.fromNullable(reject(400, "Name your tenant in the X-Tenant header")),
    E.map((name) => ({ name: name.toLowerCase() })),
  ),
);

const proTenant = pipe(
  tenantName,
  Filter.chainAsync(({ name }) =>
    pipe(
      findTenant(name),
      TE.mapLeft((cause) => reject(503, "Try again later", { cause })),
      TE.flatMap(TE.fromOption(() => reject(403, "There is no such tenant"))),
      TE.bindTo("tenant"),
    ),
  ),
  Filter.refine(({ tenant }) => tenant.plan === "pro", reject(402, "Reports need the pro plan")),
);

const listing = pipe(proTenant, Filter.and(query.string("prefix").default("")));

export const routes = (req: Req) =>
  match(req)
    .with([GET, path("reports")], listing, ({ tenant, prefix }) =>
      json(tenant.reports.filter((name) => name.startsWith(prefix))),
    )
    // `None` is sent as a 404.
    .with([GET, path("reports", param.int("index"))], proTenant, ({ tenant, index }) =>
      O.fromNullable(tenant.reports[index]),
    )
    .with(P._, unmatched)
    .exhaustive();
