import * as E from "fp-ts/lib/Either.js";
import type * as O from "fp-ts/lib/Option.js";
import * as TE from "fp-ts/lib/TaskEither.js";
import {
  ANY,
  basic,
  bearer,
  body,
  cookie,
  Filter,
  filter,
  filterAsync,
  GET,
  header,
  json,
  mapAnswer,
  match,
  merge,
  mount,
  not,
  P,
  param,
  path,
  pipe,
  provide,
  query,
  type Req,
  type Routes,
  reject,
  rest,
  router,
  setting,
  toFetch,
  unmatched,
} from "routecase";
import { match as tsMatch } from "ts-pattern";
import * as v from "valibot";
import { expectTypeOf } from "vitest";
import { z } from "zod";

declare const req: Req;
type User = { name: string };
declare const findUser: (token: string) => Promise<User | undefined>;
declare const valuesOf: <Values>(given: Filter<Values>) => Values;
const signedIn = bearer(findUser);

expectTypeOf(valuesOf(signedIn)).toEqualTypeOf<{ user: User }>();
declare const lookUp: (token: string) => TE.TaskEither<Error, O.Option<User>>;
expectTypeOf(valuesOf(bearer(lookUp))).toEqualTypeOf<{ user: User }>();
expectTypeOf(valuesOf(signedIn.map(async ({ user }) => ({ name: user.name })))).toEqualTypeOf<{
  name: string;
}>();
expectTypeOf(valuesOf(basic((name) => (name ? name : undefined)))).toEqualTypeOf<{ user: string }>();
expectTypeOf(valuesOf(query.int("page").optional())).toEqualTypeOf<{ page: number | undefined }>();
expectTypeOf(valuesOf(query.date("on").list())).toEqualTypeOf<{ on: Date[] }>();
expectTypeOf(valuesOf(cookie.oneOf("t", ["a", "b"]).default("a"))).toEqualTypeOf<{ t: "a" | "b" }>();
expectTypeOf(valuesOf(body.json())).toEqualTypeOf<{ body: unknown }>();
expectTypeOf(valuesOf(body.json({ limit: 1 }))).toEqualTypeOf<{ body: unknown }>();
expectTypeOf(valuesOf(body.form(v.object({ a: v.string() })))).toEqualTypeOf<{ body: { a: string } }>();
expectTypeOf(valuesOf(query.schema(z.object({ a: z.coerce.number() })))).toEqualTypeOf<{
  query: { a: number };
}>();
expectTypeOf(valuesOf(query.int("a").or(header.string("b")))).toEqualTypeOf<{ a: number } | { b: string }>();
expectTypeOf(valuesOf(filter((r) => (r.method ? { a: 1 } : reject(400))))).toEqualTypeOf<{ a: number }>();
expectTypeOf(valuesOf(filter((r) => (r.method ? E.right({ a: 1 }) : E.left(reject(400)))))).toEqualTypeOf<{
  a: number;
}>();
expectTypeOf(valuesOf(filterAsync(() => TE.of({ a: 1 })))).toEqualTypeOf<{ a: number }>();
expectTypeOf(valuesOf(filterAsync(async (r) => (r.method ? { a: 1 } : reject(400))))).toEqualTypeOf<{
  a: number;
}>();
expectTypeOf(
  valuesOf(signedIn.chain(({ user }) => (user.name ? { name: user.name } : reject(403)))),
).toEqualTypeOf<{ name: string }>();
expectTypeOf(
  valuesOf(
    pipe(
      signedIn,
      Filter.and(query.int("a")),
      Filter.map(({ user, a }) => ({ both: user.name + a })),
      Filter.required,
    ),
  ),
).toEqualTypeOf<{ both: string }>();

match(req).with(
  [GET, path(param.int("id"))],
  signedIn.and(body.json(z.object({ model: z.string() }))).and(not(header.is("a", "b"))),
  (values) => json(expectTypeOf(values).toEqualTypeOf<{ id: number; user: User; body: { model: string } }>()),
);

// @ts-expect-error two filters give the same name
query.int("a").and(header.string("a"));
// @ts-expect-error in a pipe too
pipe(query.int("a"), Filter.and(header.string("a")));
// @ts-expect-error a filter gives a name that the path has
match(req).with([GET, path(param.int("id"))], query.int("id"), () => "x");
// @ts-expect-error a default of the wrong type
query.int("a").default("1");
// @ts-expect-error only a query has repeated keys
header.int("a").list();
// @ts-expect-error a filter that waits is made with filterAsync
filter(async () => ({ a: 1 }));

// Mounts.
const org = path("orgs", param.int("orgId"), rest());
const team = path("teams", param.string("team"), rest());
declare const needsOrg: Routes<{ orgId: number }>;
declare const needsUser: Routes<{ orgId: number; user: User }>;
declare const needsBoth: Routes<{ orgId: number; team: string }>;
const plain = (r: Req) => match(r).otherwise(unmatched);

match(req)
  .with([ANY, org], mount(needsOrg))
  .with([ANY, org], signedIn, mount(needsUser))
  .with([ANY, org], mount(plain));
tsMatch(req)
  .with([ANY, org], mount(needsOrg))
  .with([ANY, path("a", rest())], mount(plain));
// @ts-expect-error the case gives no user
match(req).with([ANY, org], mount(needsUser));
// @ts-expect-error the case gives orgId as a string
match(req).with([ANY, path(param.string("orgId"), rest())], mount(needsOrg));
// @ts-expect-error nothing supplies orgId
match(req).with([ANY, team], mount(needsBoth));
match(req).with([ANY, team], mount(needsBoth, { orgId: 1 }));
const inOrg = router<{ orgId: number }>()
  .with([ANY, team], mount(needsBoth))
  .otherwise((_values, _req, { orgId }) => json(expectTypeOf(orgId).toEqualTypeOf<number>()));
// @ts-expect-error this router is not told of orgId
router().with([ANY, team], mount(needsBoth));

// Middleware and merge keep what the routes need.
const size = setting("size", 20);
const wrapped = pipe(
  merge(inOrg, needsUser, plain),
  provide(size, 50),
  mapAnswer((answer) => answer),
);
match(req).with([ANY, org], signedIn, mount(wrapped));
// @ts-expect-error the case gives no user
match(req).with([ANY, org], mount(wrapped));
// @ts-expect-error at the top, nothing supplies orgId
toFetch(needsOrg);
// @ts-expect-error a setting keeps its type
provide(size, "50");
toFetch(pipe(merge(plain, router().with(P._, unmatched).exhaustive()), provide(size, 1)));
pipe(plain, provide(size, 1))(req);
merge(plain, plain)(req);
match(req).with(P._, size, (values) => json(expectTypeOf(values).toEqualTypeOf<{ size: number }>()));
