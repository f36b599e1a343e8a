import {
  body,
  DELETE,
  GET,
  json,
  match,
  P,
  POST,
  PUT,
  param,
  path,
  query,
  type Req,
  returns,
  unmatched,
} from "routecase";
import { article, myArticle, signedIn } from "../guards.ts";
import { ArticleChanges, ArticleList, NewArticle, OneArticle, Page, Search } from "../schemas.ts";
import {
  deleteArticle,
  insertArticle,
  listArticles,
  setFavorite,
  showArticle,
  updateArticle,
} from "../store/articles.ts";

const slug = path(param.string("slug"));
const favorite = path(slug, "favorite");

export const articles = (req: Req) =>
  match(req)
    .with(
      [GET, path()],
      signedIn.optional().and(query.schema(Search)),
      returns({ 200: ArticleList }, async ({ query, user }) => json(await listArticles(query, user))),
    )
    .with(
      [POST, path()],
      signedIn.and(body.json(NewArticle)),
      returns({ 201: OneArticle }, async ({ body, user }) =>
        json(await showArticle(await insertArticle(user, body.article), user), 201),
      ),
    )
    // Required, or a refused request would go on to the next case, as one for the article "feed".
    .with(
      [GET, path("feed")],
      signedIn.and(query.schema(Page)).required(),
      returns({ 200: ArticleList }, async ({ query, user }) =>
        json(await listArticles({ ...query, followedBy: user }, user)),
      ),
    )
    .with(
      [GET, slug],
      signedIn.optional().and(article),
      returns({ 200: OneArticle }, async ({ article, user }) => json(await showArticle(article, user))),
    )
    .with(
      [PUT, slug],
      signedIn.and(article).and(myArticle).and(body.json(ArticleChanges)),
      returns({ 200: OneArticle }, async ({ article, body, user }) => {
        await updateArticle(article, body.article);
        return json(await showArticle(article, user));
      }),
    )
    .with(
      [DELETE, slug],
      signedIn.and(article).and(myArticle),
      returns({ 204: null }, async ({ article }) => {
        await deleteArticle(article);
        return 204;
      }),
    )
    .with(
      [POST, favorite],
      signedIn.and(article),
      returns({ 200: OneArticle }, async ({ article, user }) => {
        await setFavorite(user, article, true);
        return json(await showArticle(article, user));
      }),
    )
    .with(
      [DELETE, favorite],
      signedIn.and(article),
      returns({ 200: OneArticle }, async ({ article, user }) => {
        await setFavorite(user, article, false);
        return json(await showArticle(article, user));
      }),
    )
    .with(P._, unmatched)
    .exhaustive();
