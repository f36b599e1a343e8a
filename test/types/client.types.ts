import * as E from "fp-ts/lib/Either.js";
import * as O from "fp-ts/lib/Option.js";
import * as TE from "fp-ts/lib/TaskEither.js";
import {
  ANY,
  type Answer,
  bearer,
  body,
  cors,
  DELETE,
  documented,
  Filter,
  GET,
  header,
  json,
  logger,
  match,
  merge,
  method,
  mount,
  named,
  P,
  POST,
  PUT,
  param,
  path,
  pipe,
  provide,
  query,
  type Reply,
  type Req,
  type Routes,
  redirect,
  reject,
  rest,
  returns,
  router,
  segment,
  setCookie,
  setting,
  template,
  under,
  unmatched,
  withHeaders,
} from "routecase";
import { type Client, client, type Problem } from "routecase/client";
import { expectTypeOf } from "vitest";
import { z } from "zod";

type RoutesOf<R> = Parameters<Client<R>>[0];
type JsonAt<Result, Status> = Result extends { status: infer Own; json(): Promise<infer Value> }
  ? Status extends Own
    ? Value
    : never
  : never;

interface Car {
  id: number;
  built: Date;
  price: bigint;
  note: string | undefined;
  parts: Car[];
}
declare const car: Car;
declare const plain: Answer;
declare const annotated: Reply;
declare const flag: boolean;

const NewCar = z.object({ model: z.string(), doors: z.number().default(4) });
const signedIn = bearer((token) => ({ name: token }));

const cars = (req: Req) => {
  if (flag) return redirect("/elsewhere");
  return match(req)
    .with([GET, path()], () => "home")
    .with([GET, path("cars")], query.int("page").default(1).and(query.string("tag").list()), () =>
      json([car.id]),
    )
    .with([GET, path("cars", param.int("id"))], query.int("n"), () =>
      flag ? json(car) : json({ gone: true }, 410),
    )
    .with([POST, path("cars")], signedIn.and(body.json(NewCar)), async ({ body }) =>
      json(body, { status: 201 }),
    )
    .with([DELETE, path("cars", param.int("id"))], header.int("if-version"), async () =>
      flag ? 204 : reject(404),
    )
    .with(P._, unmatched)
    .exhaustive();
};
const api = client<typeof cars>("https://cars.example");

expectTypeOf<RoutesOf<typeof cars>>().toEqualTypeOf<
  "GET /" | "GET /cars" | "GET /cars/{id}" | "POST /cars" | "DELETE /cars/{id}"
>();

// The result is typed by status, as JSON carries it.
const got = await api("GET /cars/{id}", { params: { id: 7 }, query: { n: 2 } });
if (got.status === 200) {
  const { id, built, price, note, parts } = await got.json();
  expectTypeOf([id, built, price, note, parts[0]?.built] as const).toEqualTypeOf<
    readonly [number, string, string, string | undefined, string | undefined]
  >();
}
if (got.ok) expectTypeOf(got.status).toEqualTypeOf<200>();
if (got.status === 410) expectTypeOf(await got.json()).toEqualTypeOf<{ gone: boolean }>();
if (got.status === 400) expectTypeOf(await got.json()).toEqualTypeOf<Problem<400>>();

const made = await api("POST /cars", { json: { model: "DS" }, headers: { authorization: "Bearer t" } });
if (made.ok) expectTypeOf(await made.json()).toEqualTypeOf<{ model: string; doors: number }>();
expectTypeOf<JsonAt<typeof made, 401>>().toEqualTypeOf<Problem<401>>();
expectTypeOf<JsonAt<typeof made, 422>>().toEqualTypeOf<Problem<422>>();
expectTypeOf<JsonAt<typeof made, 200>>().toBeNever();

const removed = await api("DELETE /cars/{id}", {
  params: { id: 7 },
  headers: { "if-version": 3, other: "x" },
});
if (removed.ok) expectTypeOf(removed.status).toEqualTypeOf<204>();

await api("GET /cars");
await api("GET /cars", { query: { tag: ["a"] }, signal: AbortSignal.timeout(1), credentials: "include" });
// @ts-expect-error There is no such route.
await api("PUT /cars");
// @ts-expect-error The param is missing.
await api("DELETE /cars/{id}");
// @ts-expect-error The param is a number.
await api("DELETE /cars/{id}", { params: { id: "7" } });
// @ts-expect-error There is no such param.
await api("DELETE /cars/{id}", { params: { id: 7, other: 1 } });
// @ts-expect-error The query is required.
await api("GET /cars/{id}", { params: { id: 7 } });
// @ts-expect-error There is no such key.
await api("GET /cars", { query: { pgae: 1 } });
// @ts-expect-error The page is a number.
await api("GET /cars", { query: { page: "1" } });
// @ts-expect-error This route reads no query.
await api("GET /", { query: { page: 1 } });
// @ts-expect-error The body is required.
await api("POST /cars");
// @ts-expect-error The model is text.
await api("POST /cars", { json: { model: 1 } });
// @ts-expect-error The header is a number.
await api("DELETE /cars/{id}", { params: { id: 7 }, headers: { "if-version": "3" } });

// No branch and no wrapper loses a type.
const Shown = z.object({ a: z.number() });
const replies = router()
  .with([GET, path("branches")], () => (flag ? json({ a: 1 }) : json({ b: "" })))
  .with([GET, path("plain")], () => (flag ? json({ a: 1 }) : plain))
  .with([GET, path("annotated")], () => (flag ? json({ a: 1 }) : annotated))
  .with([GET, path("headers")], () => setCookie(withHeaders(json({ a: 1 }), {}), "a", "b"))
  .with([GET, path("changed")], () => json({ a: 1 }, 202).with({ status: 200 }).with({ headers: {} }))
  .with([GET, path("task")], () => (flag ? TE.right(json({ a: 1 })) : TE.left(reject(404))))
  .with([GET, path("either")], () => (flag ? E.right(json({ a: 1 })) : E.left(reject(404))))
  .with([GET, path("option")], async () => pipe(O.some({ a: 1 }), O.map(json)))
  .with(
    [GET, path("declared")],
    query.int("a"),
    documented(
      { summary: "A" },
      returns({ 200: Shown }, ({ a }) => json({ a })),
    ),
  )
  .otherwise(unmatched);
const call = client<typeof replies>("");
const branches = await call("GET /branches");
expectTypeOf<JsonAt<typeof branches, 200>>().toEqualTypeOf<{ a: number } | { b: string }>();
const kept = [
  await call("GET /plain"),
  await call("GET /annotated"),
  await call("GET /headers"),
  await call("GET /changed"),
  await call("GET /task"),
  await call("GET /either"),
  await call("GET /option"),
  await call("GET /declared", { query: { a: 1 } }),
] as const;
type At200<All> = { -readonly [At in keyof All]: JsonAt<All[At], 200> };
type A = { a: number };
expectTypeOf<At200<typeof kept>>().branded.toEqualTypeOf<[A, A, A, A, A, A, A, A]>();

// Every way to write a path, and several methods or patterns in one case.
const owner = path("owners", param.uuid("owner"));
const paths = router()
  .with([GET, path(owner, segment(param.stem("name"), ".md"))], () => 200)
  .with([method("PUT", "PURGE"), path("files", rest("names"))], () => 200)
  .with([GET, template("/t/:a.:b/v{c:int}/jobs:cancel/*d")], () => 200)
  .with([GET, path("assets", rest())], () => 200)
  .with([GET, path("x")], ["POST", path("y")], () => 200)
  .with(
    [GET, path(param.date("day"), param.dateTime("at"))],
    query.date("from").and(query.dateTime("to")),
    () => 200,
  )
  .otherwise(unmatched);
expectTypeOf<RoutesOf<typeof paths>>().toEqualTypeOf<
  | "GET /owners/{owner}/{name}.md"
  | "PUT /files/{names}*"
  | "PURGE /files/{names}*"
  | "GET /t/{a}.{b}/v{c}/jobs:cancel/{d}*"
  | "GET /assets/*"
  | "GET /x"
  | "POST /y"
  | "GET /{day}/{at}"
>();
const onPaths = client<typeof paths>("");
const now = new Date();
await onPaths("GET /t/{a}.{b}/v{c}/jobs:cancel/{d}*", { params: { a: "a", b: "b", c: 1, d: "d/e" } });
await onPaths("GET /assets/*", { params: { "*": ["a"] } });
await onPaths("GET /{day}/{at}", { params: { day: now, at: "…Z" }, query: { from: now, to: "…Z" } });
// @ts-expect-error A Date at midnight would be sent as a day.
await onPaths("GET /{day}/{at}", { params: { day: now, at: now }, query: { from: now, to: "…Z" } });

// Mounts, merges, settings and middleware.
const members = async (req: Req, _outer: { org: number }) =>
  match(req)
    .with([GET, path()], () => json({ a: 1 }))
    .with(
      [PUT, path("members", param.string("name"))],
      body.form(z.object({ age: z.coerce.number() })),
      () => 204,
    )
    .otherwise(unmatched);
const hidden: Routes = cars;
const orgs = router()
  .with(
    [ANY, path("orgs", param.int("org"), rest())],
    pipe(signedIn, Filter.and(query.flag("draft")), Filter.required),
    mount(pipe(members, logger())),
  )
  .with([GET, path("v1", rest())], mount(cars))
  .with([ANY, path("old", rest())], mount(hidden))
  .otherwise((req) => replies(req));
const app = pipe(merge(orgs, paths), provide(setting("size", 1), 2), cors({ origins: "*" }));
expectTypeOf<RoutesOf<typeof app>>().toEqualTypeOf<
  | "GET /orgs/{org}"
  | "PUT /orgs/{org}/members/{name}"
  | "GET /v1"
  | "GET /v1/cars"
  | "GET /v1/cars/{id}"
  | "(the routes under /old/ are hidden by an annotation, such as Routes or Reply)"
  | RoutesOf<typeof replies>
  | RoutesOf<typeof paths>
>();
const whole = client<typeof app>("");
await whole("PUT /orgs/{org}/members/{name}", {
  params: { org: 1, name: "a" },
  query: { draft: true },
  form: { age: 3 },
});
// @ts-expect-error The mount's param is missing.
await whole("PUT /orgs/{org}/members/{name}", { params: { name: "a" }, form: { age: 3 } });
// @ts-expect-error A schema that takes anything is sent what it gives.
await whole("PUT /orgs/{org}/members/{name}", { params: { org: 1, name: "a" }, form: { age: [] } });

// Either side of an `or` will do.
const search = router()
  .with([GET, path()], query.int("id").or(query.string("name")), () => 200)
  .otherwise(unmatched);
await client<typeof search>("")("GET /", { query: { name: "a" } });
// @ts-expect-error One of them is required.
await client<typeof search>("")("GET /", { query: {} });

// Named routes.
const table = named({
  list: [GET, path("cars"), query.int("page").optional()],
  org: under(path("orgs", param.int("org")), { show: [GET, path("cars", param.int("id"))] }),
});
expectTypeOf<RoutesOf<typeof table>>().toEqualTypeOf<"GET /cars" | "GET /orgs/{org}/cars/{id}">();
await client<typeof table>("")("GET /cars", { query: { page: 2 } });
await client<typeof table>("")("GET /orgs/{org}/cars/{id}", { params: { org: 1, id: 2 } });

// An annotation erases the table, and the error says so.
expectTypeOf<
  Parameters<typeof client<Routes>>[0]
>().toExtend<`This type holds no table of routes. ${string}`>();
