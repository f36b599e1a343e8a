import {
  ANY,
  bearer,
  GET,
  given,
  json,
  match,
  mount,
  P,
  param,
  path,
  type Req,
  reject,
  rest,
  router,
  unmatched,
} from "routecase";

type User = { name: string; orgIds: number[] };
type InOrg = { orgId: number; user: User };

const users = new Map<string, User>([["ada-token", { name: "ada", orgIds: [1] }]]);
const signedIn = bearer((token) => users.get(token));

// A `match` gets the values of the mounts around it as the second argument of its function.
const teamRoutes = (req: Req, { orgId, team, user }: InOrg & { team: string }) =>
  match(req)
    .with([GET, path()], () => json({ orgId, team }))
    .with([GET, path("members", param.string("member"))], ({ member }) =>
      json({ orgId, team, member, askedBy: user.name }),
    )
    .with(P._, unmatched)
    .exhaustive();

// A `router` names them in its type, and hands them to a handler as the third argument.
const orgRoutes = router<InOrg>()
  .with([GET, path()], (_values, _req, { orgId }) => json({ orgId }))
  .with([ANY, path("teams", param.string("team"), rest())], mount(teamRoutes))
  .with(P._, unmatched)
  .exhaustive();

// `given` sees the path's values and those of the filters before it.
const member = given(({ user, orgId }: InOrg) =>
  user.orgIds.includes(orgId) ? {} : reject(403, "You are not in this organization"),
);

export const routes = (req: Req) =>
  match(req)
    .with([GET, path("orgs")], signedIn, ({ user }) => json(user.orgIds))
    // Without `signedIn` this case does not compile: the routes inside need a `user`.
    .with([ANY, path("orgs", param.int("orgId"), rest())], signedIn.and(member), mount(orgRoutes))
    .with(P._, unmatched)
    .exhaustive();
