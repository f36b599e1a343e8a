// Written against release 0.1, on which it compiles and runs. It is never brought up to date.
import assert from "node:assert/strict";
import * as E from "fp-ts/lib/Either.js";
import * as O from "fp-ts/lib/Option.js";
import * as TE from "fp-ts/lib/TaskEither.js";
import {
  ANY,
  type Answer,
  answerOf,
  basic,
  bearer,
  body,
  clientAddress,
  compress,
  cookie,
  cors,
  type Field,
  type FieldError,
  Filter,
  type FilterDescription,
  filter,
  filterAsync,
  GET,
  header,
  host,
  href,
  html,
  json,
  type Limits,
  type LogEntry,
  logger,
  type Middleware,
  mapAnswer,
  match,
  merge,
  middleware,
  mount,
  named,
  not,
  P,
  POST,
  param,
  path,
  pipe,
  provide,
  type QueryField,
  query,
  type Rejection,
  type Reply,
  type Req,
  type Router,
  type RouterBuilder,
  type Routes,
  recover,
  redirect,
  redirectTo,
  reject,
  request,
  rest,
  router,
  setCookie,
  setting,
  template,
  text,
  toFetch,
  under,
  unmatched,
  withHeaders,
} from "routecase";
import { lint, type Report } from "routecase/lint";
import { type Server, serve } from "routecase/node";
import { match as tsMatch } from "ts-pattern";
import { z } from "zod";

const answered = async (routes: Routes<object>, ...args: Parameters<typeof request>): Promise<string> => {
  const { status, body }: Answer = await answerOf(routes(request(...args), {}));
  return status < 300 ? `${status} ${body}` : `${status}`;
};

// Filters, under the annotations that the manual showed.
type User = { name: string };
const signedIn: Filter<{ user: User }> = bearer((token) => (token === "t" ? { name: "Ada" } : undefined));
const page: QueryField<"page", number> = query.int("page");
const key: Field<"x-key", string> = header.string("x-key");
const selector: Filter = not(host("old.example"));
const beta = filter((req: Req, fallback = "no") => ({ beta: req.header("x-beta") ?? fallback }));
const quota = filterAsync(() => TE.right({ quota: 3 }));
const either = filter(
  (req): E.Either<Rejection, { on: true }> =>
    req.header("x-off") ? E.left(reject(403)) : E.right({ on: true }),
);
const both = <A, B>(a: Filter<A>, b: Filter<B>): Filter<A | B> => a.or(b);
const strict = <A>(self: Filter<A>): Filter<A> => pipe(self, Filter.required);
const guards: Filter<object>[] = [
  signedIn,
  page,
  key,
  selector,
  cookie.string("s"),
  clientAddress(),
  basic(() => 0),
];
let paging = page.optional();
paging = query.int("page").default(1);

const kindOf = (description: FilterDescription): string => {
  switch (description.kind) {
    case "value":
      return description.source satisfies "query" | "header" | "cookie";
    case "auth":
      return description.scheme satisfies "bearer" | "basic";
    case "and":
    case "or":
      return kindOf(description.left);
    case "not":
    case "map":
    case "recover":
    case "required":
      return kindOf(description.inner);
    default:
      return description.kind satisfies
        | "query-schema"
        | "header-is"
        | "host"
        | "accepts"
        | "content-type"
        | "body"
        | "always"
        | "custom";
  }
};
assert.deepEqual(
  guards.map(({ description }) => kindOf(description)),
  ["bearer", "query", "header", "host", "cookie", "custom", "basic"],
);

// Replies of every kind, in branches of one handler.
const show = (id: number): Reply => (id > 0 ? json({ id }) : 404);
let chosen = json({ a: 1 });
chosen = json(["another", "type"], 201);
const replies = [json(1), text("a"), redirect("/")];
replies.push(html`<p>`, chosen);
const cached = (reply: Reply): Answer | Promise<Answer> =>
  withHeaders(reply, { "cache-control": "no-store" });
const size = setting("size", 20);

const cars = (req: Req) => {
  if (req.header("x-moved")) return redirect("/elsewhere");
  return match(req)
    .with([GET, path("cars")], paging.and(size).and(beta).and(quota), (values) => json(values))
    .with([GET, template("/cars/{id:int}")], ({ id }) => cached(show(id)))
    .with([GET, path("either", param.boolean("ok"))], either, ({ ok }) =>
      ok ? json({ a: 1 }) : json({ b: 2 }),
    )
    .with([GET, path("option")], () => O.some(setCookie(text("set"), "a", "b")))
    .with([GET, path("task")], () => TE.right(json("later")))
    .with(
      [POST, path("cars")],
      strict(signedIn).and(body.json(z.object({ model: z.string() }))),
      async ({ body, user }) => json({ ...body, by: user.name }, { status: 201 }),
    )
    .with([POST, path("owners")], body.form(), ({ body }) => json(body))
    .with([GET, path("who")], both(signedIn, key), (values) =>
      "user" in values ? values.user.name : values["x-key"],
    )
    .with(P._, unmatched)
    .exhaustive();
};

// Builders that are assigned again, folded and handed around.
let cases = router<{ orgId: number }>().with([GET, path("a")], () => json({ a: 1 }));
cases = cases.with([GET, path("b")], (_values, _req, { orgId }) => json({ orgId }));
for (const name of ["c", "d"]) cases = cases.with([GET, path(name)], () => name);
const org: Router<{ orgId: number }> = cases.with(P._, unmatched).exhaustive();
const addHealth = (builder: RouterBuilder): RouterBuilder => builder.with([GET, path("health")], () => "ok");
const folded = ["x", "y"]
  .reduce((builder, name) => builder.with([GET, path(name)], () => text(name)), addHealth(router()))
  .otherwise(unmatched);
const orgs: Routes = (req) =>
  match(req)
    .with([ANY, path("orgs", param.int("orgId"), rest())], mount(org))
    .otherwise(unmatched);
let swapped = router()
  .with([GET, path("one")], () => json(1))
  .otherwise(unmatched);
swapped = router()
  .with([GET, path("two")], () => json("2"))
  .otherwise(unmatched);

// Middleware, the library's and a team's own.
const lines: LogEntry[] = [];
const stamped: Middleware = mapAnswer((answer) => answer.with({ headers: { "x-stamp": "1" } }));
const handWritten: Middleware =
  (routes) =>
  (req, ...[outer]) =>
    routes(req, outer as never);
const stack: Middleware[] = [stamped, handWritten, middleware((_req, next) => next()), compress()];
let app: Routes<object> = merge(cars, orgs, folded, swapped);
for (const layer of stack) app = layer(app);
let inferred = merge(cars, folded);
inferred = pipe(inferred, stamped);
app = pipe(
  app,
  provide(size, 5),
  recover(() => undefined),
  cors({ origins: "*" }),
  logger({ write: (_line, entry) => lines.push(entry) }),
);

const token = { authorization: "Bearer t" };
const form = { "content-type": "application/x-www-form-urlencoded" };
assert.deepEqual(
  await Promise.all([
    answered(app, "GET", "/cars"),
    answered(inferred, "GET", "/cars/7"),
    answered(app, "GET", "/cars/0"),
    answered(app, "GET", "/either/false"),
    answered(app, "GET", "/either/true", { headers: { "x-off": "1" } }),
    answered(app, "GET", "/option"),
    answered(app, "GET", "/task"),
    answered(app, "POST", "/cars", { headers: token, json: { model: "DS" } }),
    answered(app, "POST", "/cars", { headers: token, json: {} }),
    answered(app, "POST", "/cars", { json: { model: "DS" } }),
    answered(app, "POST", "/owners", { headers: form, body: "owner.name=Ada&note=&tag=a&tag=b" }),
    answered(app, "GET", "/who", { headers: { "x-key": "k" } }),
    answered(app, "GET", "/orgs/3/b"),
    answered(app, "GET", "/orgs/3/d"),
    answered(app, "GET", "/y"),
    answered(app, "GET", "/two"),
    answered(app, "PUT", "/health"),
  ]),
  [
    '200 {"page":1,"size":5,"beta":"no","quota":3}',
    '200 {"id":7}',
    "404",
    '200 {"b":2}',
    "403",
    "200 set",
    '200 "later"',
    '201 {"model":"DS","by":"Ada"}',
    "422",
    "401",
    '200 {"owner":{"name":"Ada"},"note":"","tag":["a","b"]}',
    "200 k",
    '200 {"orgId":3}',
    "200 d",
    "200 y",
    '200 "2"',
    "405",
  ],
);
assert.equal(lines.length, 16);
assert.deepEqual(org.find("GET", "/b"), { index: 1, values: {} });

// Values that programs build by hand, so that a new member must be optional.
const limits: Limits = { body: 1024, multipart: 1024, parts: 10, depth: 8, queryKeys: 10 };
const entry: LogEntry = { method: "GET", path: "/", status: 200, ms: 1, requestId: undefined };
const error: FieldError = { in: "body", field: entry.path, detail: "is taken" };
assert.equal(reject(409, "Taken", { errors: [error] }).errors[0], error);

// Named routes, and ts-pattern's own match.
const table = named({
  list: [GET, path("cars"), query.int("page").optional()],
  old: [GET, path("autos"), redirectTo("list")],
  org: under(path("orgs", param.int("orgId")), { show: [GET, path("cars", param.int("carId"))] }),
});
const byName = (req: Req): Reply =>
  match(table.parse(req))
    .with({ name: "list", values: { page: P.number.gt(1) } }, () => "a later page")
    .with({ name: "list" }, () => table.href.org.show({ orgId: 1, carId: 2 }))
    .with({ name: "org.show" }, ({ values }) => json(values.carId))
    .with({ name: "redirect" }, ({ reply }) => reply)
    .with({ name: "unmatched" }, ({ rejection }) => rejection)
    .exhaustive();
assert.equal(await answered(byName, "GET", "/cars"), "200 /orgs/1/cars/2");
assert.equal(await answered(byName, "GET", "/cars?page=2"), "200 a later page");
assert.equal(await answered(byName, "GET", "/autos"), "308");
const car = path("cars", param.int("carId"));
assert.equal(href(car, { carId: 7 }), "/cars/7");
const theirs = tsMatch(request("GET", "/cars/7", { headers: token }))
  .with([POST, car], signedIn, () => -1)
  .with([GET, car], ({ carId }) => carId)
  .otherwise(() => 0);
assert.equal(theirs, 7);

// The adapters and the linter.
const handle: (request: Request) => Promise<Response> = toFetch(app, { limits });
assert.equal((await handle(new Request("http://localhost/health"))).headers.get("x-stamp"), "1");
const server: Server = await serve(app, { port: 0, timeouts: { idle: 1000 } });
assert.equal(await (await fetch(`${server.url}/health`)).text(), "ok");
await server.close({ deadline: 100 });

const source = `import { GET, match, param, path, unmatched } from "routecase";
export default (req) => match(req).with([GET, path(param.string("a"))], () => 200)
  .with([GET, path("new")], () => 200).otherwise(unmatched);`;
const { diagnostics, summary }: Report = lint([], { sources: { "app.js": source } });
assert.deepEqual(summary, { files: 1, expressions: 1, cases: 2, unanalyzed: 0 });
assert.deepEqual(
  diagnostics.map(({ message, ...rest }) => rest),
  [
    {
      rule: "unreachable-case",
      severity: "error",
      file: "app.js",
      line: 3,
      column: 4,
      related: [{ file: "app.js", line: 2, column: 36 }],
      example: { method: "GET", path: "/new" },
    },
  ],
);

export { cars, cases, folded, inferred, paging, replies, table };
