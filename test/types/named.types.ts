import {
  ANY,
  bearer,
  body,
  GET,
  href,
  match,
  named,
  P,
  POST,
  param,
  path,
  query,
  type Rejection,
  type Req,
  type Routes,
  redirectTo,
  rest,
  router,
  template,
  under,
  unmatched,
} from "routecase";
import { match as tsMatch } from "ts-pattern";
import { expectTypeOf } from "vitest";

declare const req: Req;
declare const anyText: string;
declare const valuesOf: <Values>(pattern: { "~types": { values: Values } }) => Values;

// A template's names and types come from its text.
expectTypeOf(valuesOf(template("/cars/{id:int}/{rest}*"))).toEqualTypeOf<{ id: number; rest: string }>();
expectTypeOf(valuesOf(template("{a: date}/{b:bigint}/{c:boolean}/{d:uuid}/{e:asc|desc}"))).toEqualTypeOf<{
  a: Date;
  b: bigint;
  c: boolean;
  d: string;
  e: "asc" | "desc";
}>();
expectTypeOf(valuesOf(template("/:pageName.md/*file"))).toEqualTypeOf<{ pageName: string; file: string }>();
expectTypeOf(valuesOf(template("/:from-:to/v{n:int}:cancel/jobs:all"))).toEqualTypeOf<{
  from: string;
  to: string;
  n: number;
}>();
expectTypeOf(valuesOf(template("/{}/{id}/{:int}/*"))).toEqualTypeOf<{
  args: [string, number, string];
  id: string;
}>();
expectTypeOf<keyof ReturnType<typeof root>>().toBeNever();
const root = () => valuesOf(template("/"));
expectTypeOf(valuesOf(template(anyText))).toEqualTypeOf<Record<string, unknown>>();
expectTypeOf(valuesOf(path(template("/orgs/{org}"), param.int("n")))).toEqualTypeOf<{
  org: string;
  n: number;
}>();
// @ts-expect-error The name is used twice.
template("/{id}/:id");
// @ts-expect-error There is no such type.
template("/{id:integer}");
// @ts-expect-error Nothing can follow a rest.
path(template("/files/*"), "more");

match(req).with([GET, template("/cars/{id:int}")], ({ id }) => expectTypeOf(id).toBeNumber() && 200);
tsMatch(req).with([GET, template("/cars/{id:int}")], ({ id }) => expectTypeOf(id).toBeNumber());
const wide = router().with([ANY, template("*")], () => 200);
// @ts-expect-error A template's rest refuses a ".." piece, so it does not take every request.
wide.exhaustive();

// href takes exactly the values of its pattern.
const car = path("cars", param.int("carId"));
expectTypeOf(href(car, { carId: 7 })).toBeString();
href(path("cars"));
href(path(rest("all")), { all: ["a", "b"] as const });
href(template("/{}/{:int}"), { args: ["a", 1] });
// @ts-expect-error The values are missing.
href(car);
// @ts-expect-error The value has another type.
href(car, { carId: "7" });
// @ts-expect-error The pattern has no such name.
href(car, { carId: 7, colour: "red" });
// @ts-expect-error It is not one of the choices.
href(template("/{order:asc|desc}"), { order: "up" });

const cars = named({
  list: [GET, path("cars"), query.int("page").optional()],
  show: [GET, car],
  search: [GET, path("search"), query.string("q")],
  add: [
    POST,
    path("cars"),
    bearer(() => ({ id: 1 }))
      .and(body.text())
      .and(query.int("copies").default(1)),
  ],
});
cars.href.list();
cars.href.list({ page: 2 });
cars.href.add();
cars.href.add({ copies: 2 });
// @ts-expect-error The query value has another type.
cars.href.list({ page: "2" });
// @ts-expect-error The query value is required.
cars.href.search();
// @ts-expect-error The path value is required.
cars.href.show({});
// @ts-expect-error There is no such route.
cars.href.edit;

expectTypeOf(cars.parse(req)).toEqualTypeOf<
  | { name: "list"; values: { page: number | undefined } }
  | { name: "show"; values: { carId: number } }
  | { name: "search"; values: { q: string } }
  | { name: "add"; values: { user: { id: number }; body: string; copies: number } }
  | { name: "unmatched"; rejection: Rejection }
>();
expectTypeOf(cars.parseAsync(req)).resolves.toEqualTypeOf<ReturnType<typeof cars.parse>>();

const most = match(cars.parse(req))
  .with({ name: "list" }, ({ values }) => `page ${values.page ?? 1}`)
  .with({ name: P.union("search", "add") }, () => 501)
  .with({ name: "unmatched" }, ({ rejection }) => rejection);
// @ts-expect-error The route "show" has no handler.
most.exhaustive();
export const routes: Routes = () =>
  most.with({ name: "show" }, ({ values }) => `${values.carId}`).exhaustive();

// Cases that go by name alone have types of their own. They give what ts-pattern's give, and mix with the others.
const byName = match(cars.parse(req))
  .with({ name: "list" }, ({ values }, whole) => [values.page, whole.name] as const)
  .with({ name: "show" }, { name: "add" }, ({ name }) => name)
  .with({ name: P.union("search", "unmatched") }, (rest) => ("values" in rest ? 1 : null));
const byTsPattern = tsMatch(cars.parse(req))
  .with({ name: "list" }, ({ values }, whole) => [values.page, whole.name] as const)
  .with({ name: "show" }, { name: "add" }, ({ name }) => name)
  .with({ name: P.union("search", "unmatched") }, (rest) => ("values" in rest ? 1 : null));
expectTypeOf(byName).toHaveProperty("~left");
expectTypeOf(byName.exhaustive()).toEqualTypeOf(byTsPattern.exhaustive());
expectTypeOf(byName.run()).toEqualTypeOf(byTsPattern.run());
const [ours, theirs] = [byName.exhaustive(() => true), byTsPattern.exhaustive(() => true)];
expectTypeOf(ours).toEqualTypeOf<typeof theirs>();

const started = match(cars.parse(req)).with({ name: "unmatched" }, () => 404 as const);
const mixed = started
  .with(
    { name: "show", values: { carId: P.select() } },
    (carId) => expectTypeOf(carId).toBeNumber() && `${carId}`,
  )
  .with(
    { name: "list" },
    ({ values }) => values.page === 1,
    ({ name }) => name,
  )
  .with({ name: "list" }, { name: "add" }, { name: "search" }, () => null)
  .exhaustive();
expectTypeOf(mixed).toEqualTypeOf<404 | string | null>();
started.with({ name: P.select() }, (name) =>
  expectTypeOf(name).toEqualTypeOf<"list" | "show" | "search" | "add">(),
);
started.with({ name: P.string.startsWith("s") }, ({ name }) =>
  expectTypeOf(name).toEqualTypeOf<"show" | "search">(),
);
started
  .with({ name: P.not("show") }, () => 1)
  .with({ name: "show" }, () => 2)
  .exhaustive();
started
  .when(
    ({ name }) => name === "add",
    () => 1,
  )
  .with(P._, () => 2)
  .exhaustive();
started
  .narrow()
  .otherwise(({ name }) => expectTypeOf(name).toEqualTypeOf<"list" | "show" | "search" | "add">());
// @ts-expect-error There is no such route.
started.with({ name: "edit" }, () => 1);
const onlyCarSeven = { name: "show", values: { carId: 7 } } as const;
const partly = started.with(onlyCarSeven, () => 1).with({ name: P.union("list", "add", "search") }, () => 2);
// @ts-expect-error The other cars have no handler.
partly.exhaustive();
const texts = match(cars.parse(req)).returnType<string>();
expectTypeOf(texts.with({ name: "list" }, () => "a").otherwise(() => "b")).toEqualTypeOf<string>();
// @ts-expect-error The handler must return a string.
texts.with({ name: "list" }, () => 1);
export const generic = <T extends { name: string }>(value: T) => match(value).otherwise((same) => same.name);

// Nested tables add the prefix's values, and a redirect adds one member to the union.
const site = named({
  org: under(path("orgs", param.int("orgId")), cars),
  help: under(path("help"), { faq: [GET, path("faq")], old: [GET, path("questions"), redirectTo("faq")] }),
  "People.Show": [GET, template("/people/{id:uuid}")],
});
site.href.org.show({ orgId: 1, carId: 7 });
site.href["org.show"]({ orgId: 1, carId: 7 });
site.href.People.Show({ id: "" });
// @ts-expect-error The prefix's value is required.
site.href.org.show({ carId: 7 });
const parsed = site.parse(req);
expectTypeOf(parsed.name).toEqualTypeOf<
  "org.list" | "org.show" | "org.search" | "org.add" | "help.faq" | "People.Show" | "redirect" | "unmatched"
>();
if (parsed.name === "org.show") expectTypeOf(parsed.values).toEqualTypeOf<{ orgId: number; carId: number }>();
if (parsed.name === "redirect") expectTypeOf(parsed.to).toEqualTypeOf<"help.faq">();
// @ts-expect-error There is no such route to redirect to.
named({ old: [GET, path("a"), redirectTo("lst")], list: [GET, path("b")] });
// @ts-expect-error A prefix cannot end in a rest.
under(path("a", rest()), cars);

// Only an order-free table has conflicts to return.
router({ order: "specific" }).with(P._, unmatched).either();
const written = router().with(P._, unmatched);
// @ts-expect-error This table goes by the order of writing.
written.either();
