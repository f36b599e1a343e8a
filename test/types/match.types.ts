import * as E from "fp-ts/lib/Either.js";
import * as O from "fp-ts/lib/Option.js";
import * as T from "fp-ts/lib/Task.js";
import * as TE from "fp-ts/lib/TaskEither.js";
import {
  ANY,
  GET,
  html,
  json,
  match,
  method,
  P,
  POST,
  PUT,
  param,
  path,
  query,
  type Rejection,
  type Reply,
  type Req,
  type Routes,
  reject,
  rest,
  router,
  segment,
  toFetch,
  unmatched,
} from "routecase";
import { serve } from "routecase/node";
import { isMatching, match as tsMatch } from "ts-pattern";
import { expectTypeOf } from "vitest";

declare const req: Req;
const car = path("cars", param.int("carId"));

// Every part gives its natural type.
match(req).with(
  [
    GET,
    path(
      param.string("a"),
      param.int("b"),
      param.bigint("c"),
      param.number("d"),
      param.boolean("e"),
      param.uuid("f"),
      param.date("g"),
      param.oneOf("h", ["x", "y"]),
      param.regex("i", /x/),
      param.custom("j", (s) => O.some([s])),
      segment(param.stem("k"), ".", param.int("l")),
      car,
      rest("m"),
    ),
  ],
  (values, request) => {
    expectTypeOf(values).toEqualTypeOf<{
      a: string;
      b: number;
      c: bigint;
      d: number;
      e: boolean;
      f: string;
      g: Date;
      h: "x" | "y";
      i: string;
      j: string[];
      k: string;
      l: number;
      carId: number;
      m: string[];
    }>();
    expectTypeOf(request).toEqualTypeOf<Req>();
    return "ok";
  },
);

// A param is a number, not `any`, with and without a guard, in a match and in a router.
match(req)
  .with([GET, car], ({ carId }) => json(expectTypeOf(carId).toEqualTypeOf<number>()))
  .with([GET, car], query.int("page"), ({ carId }) => json(expectTypeOf(carId).toEqualTypeOf<number>()));
router().with([GET, car], ({ carId }) => json(expectTypeOf(carId).toEqualTypeOf<number>()));

// Params are typed under ts-pattern's own match, also behind a guard and inside its combinators.
const page = query.int("page");
tsMatch(req)
  .with([GET, path("cars", param.int("carId"))], ({ carId }) => expectTypeOf(carId).toEqualTypeOf<number>())
  .with(
    [POST, car],
    (r) => page(r),
    ({ carId }) => expectTypeOf(carId).toEqualTypeOf<number>(),
  )
  .with([P.union(GET, PUT), car], ({ carId }) => expectTypeOf(carId).toEqualTypeOf<number>())
  .with([P.not(GET), car], ({ carId }) => expectTypeOf(carId).toEqualTypeOf<number>())
  .with([GET, P.union(car, path("x"))], ({ carId }) =>
    expectTypeOf(carId).toEqualTypeOf<number | undefined>(),
  )
  .with([GET, P.not(path("x"))], (whole) => expectTypeOf(whole).not.toBeNever())
  .with(["PATCH", path("f", rest.string("p"))], ({ p }) => expectTypeOf(p).toEqualTypeOf<string>())
  .with([PUT, path(param.date("d"), rest("r"))], (values) =>
    expectTypeOf(values).toEqualTypeOf<{ d: Date; r: string[] }>(),
  )
  .with(P._, unmatched)
  .exhaustive();
if (isMatching([GET, car], req)) expectTypeOf(req[1].carId).toEqualTypeOf<number>();
tsMatch(req)
  .with([ANY, path(rest())], () => 1)
  .exhaustive();
tsMatch(req)
  .with([GET, car], () => 1)
  .with([GET, path(rest())], () => 1)
  // @ts-expect-error a request may match no case
  .exhaustive();
// @ts-expect-error a misspelt param
tsMatch(req).with([GET, car], ({ carID }) => carID);

// Foreign patterns are typed under ours.
match(req)
  .with([P.union(GET, PUT), car], (values) => json(expectTypeOf(values.carId).toEqualTypeOf<number>()))
  .with([P.select("verb"), car], ({ verb, carId }) =>
    json(expectTypeOf([verb, carId] as const).toEqualTypeOf<readonly [string, number]>()),
  )
  .with(P.union([GET, car], [PUT, car]), ({ carId }) => json(expectTypeOf(carId).toEqualTypeOf<number>()))
  .with({ method: P.select() }, (verb) => json(expectTypeOf(verb).toEqualTypeOf<string>()))
  .with([GET, car], [PUT, path(car, "x")], ({ carId }) => json(expectTypeOf(carId).toEqualTypeOf<number>()))
  .with([GET, car], [PUT, car], [POST, car], ({ carId }) => json(expectTypeOf(carId).toEqualTypeOf<number>()))
  .with([GET, car], [PUT, car], [POST, car], ["X", car], ({ carId }) =>
    json(expectTypeOf(carId).toEqualTypeOf<number>()),
  )
  .with(
    [GET, car],
    (r, values) => expectTypeOf(r).toEqualTypeOf<Req>() && values.carId > 0,
    ({ carId }) => json(expectTypeOf(carId).toEqualTypeOf<number>()),
  )
  .with(
    [GET, car],
    async (r) => r.method === "GET",
    ({ carId }) => json(expectTypeOf(carId).toEqualTypeOf<number>()),
  )
  .when(
    (r) => r.method === "PUT",
    (r) => json(expectTypeOf(r).toEqualTypeOf<Req>()),
  )
  .otherwise(unmatched);

// Any other input is ts-pattern's.
expectTypeOf(
  match<1 | 2>(1)
    .with(1, () => "a")
    .with(2, () => "b")
    .exhaustive(),
).toEqualTypeOf<string>();

// Cover.
match(req)
  .with([ANY, path(rest())], () => "all")
  .exhaustive();
match(req)
  .with([P._, P._], () => "all")
  .exhaustive();
match(req)
  .with([GET, car], P._, () => "all")
  .exhaustive();
// @ts-expect-error only GET is covered
match(req)
  .with([GET, path(rest())], () => "all")
  .exhaustive();
// @ts-expect-error a method whose name is not known is not every method
match(req)
  .with([method(String(1)), path(rest())], () => "all")
  .exhaustive();
// @ts-expect-error a joined rest refuses some paths
match(req)
  .with([ANY, path(rest.string("p"))], () => "all")
  .exhaustive();
// @ts-expect-error a guarded case covers nothing
match(req)
  .with(P._, page, () => "all")
  .exhaustive();
// @ts-expect-error nor does a predicate
match(req)
  .with(
    P.when(() => true),
    () => "all",
  )
  .exhaustive();
// @ts-expect-error nor does a router without a last case
router()
  .with([GET, car], () => "one")
  .exhaustive();

// @ts-expect-error the path comes second
match(req).with([car, GET], () => "x");
// @ts-expect-error a path alone is no case
match(req).with(car, () => "x");
// @ts-expect-error a name repeated by an inner path
path(car, param.string("carId"));
// @ts-expect-error a name repeated inside a segment
path(param.int("a"), segment(param.int("a"), "x"));
// @ts-expect-error a part after an inner path's rest
path(path("a", rest()), "b");

// Replies.
const replies: Reply[] = [
  "text",
  204,
  json({}),
  html`<p></p>`,
  new Response(),
  reject(403),
  O.none,
  O.some(json(1)),
  E.left(new Error()),
  E.right(O.some("x")),
  Promise.resolve(E.right(1)),
  T.of("x"),
  TE.of(json(1)),
  new ReadableStream<Uint8Array>(),
  (async function* () {
    yield "x";
  })(),
];
match(req).with(P._, async () => replies[0] as Reply);
// @ts-expect-error data inside an Option is no reply either
match(req).with(P._, () => O.some({ id: 1 }));
// @ts-expect-error nor is the look-alike of an answer
match(req).with(P._, () => ({ status: 200, body: "x" }));
// @ts-expect-error a handler must answer
match(req).with(P._, () => {});
// @ts-expect-error under ts-pattern's match, the plain object is caught where the routes are served
serve((r: Req) => tsMatch(r).otherwise(() => ({ id: 1 })));

expectTypeOf(
  match(req)
    .returnType<Date>()
    .otherwise(() => new Date()),
).toEqualTypeOf<Date>();
expectTypeOf(
  match(req)
    .returnType<Date>()
    .with(P._, page, () => new Date())
    .otherwise(() => new Date()),
).toEqualTypeOf<Date | Rejection | Promise<Date | Rejection>>();

// Cases may be added in a loop.
let builder = router();
for (const name of ["a", "b"])
  builder = builder.with([GET, path(name, param.int("id"))], ({ id }) => json(id));
for (const name of ["c", "d"]) builder = builder.with([GET, path(name)], page, ({ page }) => json(page));
const routes: Routes = builder.with(P._, unmatched).exhaustive();
toFetch(routes);
