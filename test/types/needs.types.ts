import * as E from "fp-ts/lib/Either.js";
import * as TE from "fp-ts/lib/TaskEither.js";
import {
  ANY,
  apiKey,
  basic,
  bearer,
  DELETE,
  Filter,
  filter,
  GET,
  given,
  givenAsync,
  header,
  json,
  match,
  named,
  not,
  P,
  param,
  path,
  pipe,
  query,
  type Req,
  redirect,
  reject,
  request,
  router,
  template,
  under,
} from "routecase";
import { match as tsMatch } from "ts-pattern";
import { expectTypeOf } from "vitest";

declare const req: Req;
type User = { id: number };
type Article = { authorId: number };
declare const findUser: (token: string) => Promise<User | undefined>;
declare const load: (slug: string) => Promise<Article | undefined>;
declare const valuesOf: <Values>(given: Filter<Values, never>) => Values;
declare const needsOf: <Needs>(given: { "~needs": (needs: Needs) => void }) => Needs;

const slug = path(param.string("slug"));
const signedIn = bearer(findUser, { scheme: "Token" });
const article = givenAsync(async ({ slug }: { slug: string }) => {
  const found = await load(slug);
  return found ? { article: found } : reject(404);
});
const mine = given(({ user, article }: { user: User; article: Article }) =>
  user.id === article.authorId ? {} : reject(403),
);
const page = query.int("page");

match(req)
  .with([GET, slug], signedIn.optional().and(article), (values) =>
    json(expectTypeOf(values).toEqualTypeOf<{ slug: string; user: User | undefined; article: Article }>()),
  )
  .with([DELETE, slug], signedIn.and(article).and(mine), (values) =>
    json(expectTypeOf(values).toEqualTypeOf<{ slug: string; user: User; article: Article }>()),
  )
  .with([DELETE, slug], signedIn.and(article.and(mine)), () => 204)
  .with([DELETE, slug], pipe(signedIn, Filter.and(article), Filter.and(mine), Filter.required), () => 204)
  .with(
    [DELETE, slug],
    article.and(signedIn.or(apiKey({ header: "x-key" }, findUser))).and(not(mine)),
    () => 204,
  );

// A need that has been met is gone, and the one-argument annotation holds.
const closed: Filter<{ slug: string; article: Article }> = query.string("slug").and(article);
closed.run(req);
tsMatch(req).with(
  P._,
  (r) => closed(r),
  () => 1,
);
const open: Filter<{ article: Article }, { slug: string }> = article;
const asksForMore: Filter<{ page: number }, { slug: string }> = page;
// @ts-expect-error an annotation cannot drop a need
const dropped: Filter<{ article: Article }> = article;
void [open, asksForMore, dropped];

// Every combinator keeps the needs of both sides.
type Slug = { slug: string };
expectTypeOf(needsOf(not(article))).toEqualTypeOf<Slug>();
expectTypeOf(needsOf(page.and(article))).toEqualTypeOf<Slug>();
expectTypeOf(needsOf(article.and(page))).toEqualTypeOf<Slug>();
expectTypeOf(needsOf(page.or(article))).toEqualTypeOf<Slug>();
expectTypeOf(needsOf(article.or(page))).toEqualTypeOf<Slug>();
expectTypeOf(needsOf(article.map(() => ({})))).toEqualTypeOf<Slug>();
expectTypeOf(needsOf(article.chain(() => ({})))).toEqualTypeOf<Slug>();
expectTypeOf(needsOf(article.chainAsync(async () => ({})))).toEqualTypeOf<Slug>();
expectTypeOf(needsOf(article.refine(() => true))).toEqualTypeOf<Slug>();
expectTypeOf(needsOf(article.recover(() => ({})))).toEqualTypeOf<Slug>();
expectTypeOf(needsOf(article.mapLeft(() => reject(410)))).toEqualTypeOf<Slug>();
expectTypeOf(needsOf(article.required())).toEqualTypeOf<Slug>();
expectTypeOf(needsOf(article.flatMap(() => page))).toEqualTypeOf<Slug>();
expectTypeOf(needsOf(page.flatMap(() => article))).toEqualTypeOf<Slug>();
expectTypeOf(needsOf(page.flatMap((values) => (values.page ? article : page)))).toEqualTypeOf<Slug>();
expectTypeOf(needsOf(article.tap(() => page))).toEqualTypeOf<Slug>();
expectTypeOf(needsOf(page.tap(() => article))).toEqualTypeOf<Slug>();
expectTypeOf(needsOf(article.orElse(() => page))).toEqualTypeOf<Slug>();
expectTypeOf(needsOf(page.orElse(() => article))).toEqualTypeOf<Slug>();
expectTypeOf(needsOf(pipe(page, Filter.and(article)))).toEqualTypeOf<Slug>();
expectTypeOf(needsOf(pipe(article, Filter.and(page)))).toEqualTypeOf<Slug>();
expectTypeOf(needsOf(pipe(page, Filter.or(article)))).toEqualTypeOf<Slug>();
expectTypeOf(needsOf(pipe(article, Filter.or(page)))).toEqualTypeOf<Slug>();
expectTypeOf(
  needsOf(
    pipe(
      page,
      Filter.flatMap(() => article),
    ),
  ),
).toEqualTypeOf<Slug>();
expectTypeOf(
  needsOf(
    pipe(
      page,
      Filter.tap(() => article),
    ),
  ),
).toEqualTypeOf<Slug>();
expectTypeOf(
  needsOf(
    pipe(
      page,
      Filter.orElse(() => article),
    ),
  ),
).toEqualTypeOf<Slug>();
const piped = pipe(
  article,
  Filter.map(({ article }) => ({ id: article.authorId })),
  Filter.chain(({ id }) => ({ next: id + 1 })),
  Filter.chainAsync(async ({ next }) => ({ last: next })),
  Filter.refine(({ last }) => last > 0),
  Filter.tap(({ last }) => header.is("a", last.toFixed())),
  Filter.flatMap(({ last }) => Filter.of({ text: last.toFixed() })),
  Filter.mapLeft(() => reject(410)),
  Filter.recover(() => reject(403)),
  Filter.required,
);
expectTypeOf(needsOf(piped)).toEqualTypeOf<Slug>();
expectTypeOf(valuesOf(piped)).toEqualTypeOf<{ text: string }>();

// A need is met only if every way through an `or` gives it. An optional one may stay unmet.
// @ts-expect-error the second way gives no slug
match(req).with(P._, query.string("slug").or(page).and(article), () => 204);
match(req).with([GET, slug], header.string("a").or(page).and(article), () => 204);
const lenient = given(({ user }: { user?: User }) => ({ known: user !== undefined }));
match(req)
  .with(P._, lenient, () => 204)
  .with(P._, signedIn.optional().and(lenient), () => 204)
  .with([GET, slug], lenient, () => 204);
// @ts-expect-error an optional need still has a type
match(req).with([GET, path(param.string("user"))], lenient, () => 204);
const eitherName = given((_values: { slug: string } | { page: number }) => ({}));
match(req)
  .with([GET, slug], eitherName, () => 204)
  .with(P._, page.and(eitherName), () => 204);
// @ts-expect-error neither is given
match(req).with(P._, signedIn.and(eitherName), () => 204);
// @ts-expect-error one of two filters has a need
match(req).with(P._, req.method ? page : article, () => 204);
match(req).when(
  given(() => ({ a: 1 })),
  ({ a }) => a,
);

named({
  show: [GET, slug, article],
  own: under(slug, { drop: [DELETE, path(), signedIn.and(article).and(mine)] }),
});

// The values of the mounts around it.
match<{ user: User }>(req).with([DELETE, slug], article.and(mine), () => 204);
router<{ user: User }>().with([DELETE, slug], article.and(mine), () => 204);
router<Slug>()
  .returnType<number>()
  .when(article, ({ article }) => article.authorId);
// @ts-expect-error the case's own value hides the outer one
router<Slug>().with([GET, path(param.int("slug"))], article, () => 204);

// A reply, a rejection and an error add nothing to the values.
expectTypeOf(valuesOf(signedIn.recover(() => redirect("/login")))).toEqualTypeOf<{ user: User }>();
expectTypeOf(valuesOf(filter((r) => (r.method ? { a: 1 } : json({}, 403))))).toEqualTypeOf<{ a: number }>();
expectTypeOf(valuesOf(page.chain((values) => (values.page ? { a: 1 } : new Response())))).toEqualTypeOf<{
  a: number;
}>();
expectTypeOf(valuesOf(bearer(async (token) => (await findUser(token)) ?? redirect("/")))).toEqualTypeOf<{
  user: User;
}>();
expectTypeOf(valuesOf(basic((name) => (name ? name.length : new Error())).optional())).toEqualTypeOf<{
  user: number | undefined;
}>();
expectTypeOf(valuesOf(filter(() => ({ name: "", message: "", status: 1 })))).toEqualTypeOf<{
  name: string;
  message: string;
  status: number;
}>();
match(request("GET", "/"))
  .with(
    P._,
    filter(() => json({}, 403)),
    () => 204,
  )
  .with(
    P._,
    (r) => r.method === "GET" || reject(403),
    () => 204,
  )
  .with(
    P._,
    () => TE.of(true),
    () => 204,
  )
  .with(
    P._,
    page.refine(() => E.left(reject(403)), redirect("/")),
    () => 204,
  )
  .with(
    P._,
    page.flatMap((values) => (values.page ? Filter.of({ a: 1 }) : Filter.left(reject(403)))),
    ({ a }) => a,
  );

// What only some of a case's patterns give is `undefined` in the others.
match(req)
  .with([GET, template("/cars")], [GET, template("/cars/{id}")], ({ id }) =>
    json(expectTypeOf(id).toEqualTypeOf<string | undefined>()),
  )
  .with([GET, template("/a")], [GET, template("/a/{constructor}")], [ANY, slug], (values) =>
    json(expectTypeOf(values.constructor).toEqualTypeOf<string | undefined>()),
  )
  .narrow()
  .otherwise(() => 404);
