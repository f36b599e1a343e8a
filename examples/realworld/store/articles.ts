import { randomBytes } from "node:crypto";
import { firstRow, rows } from "./database.ts";
import { PROFILE, type ProfileRow, toProfile } from "./profiles.ts";
import type { User } from "./users.ts";

/** As much of an article as its guards need. */
export interface Article {
  id: number;
  authorId: string;
}

interface Fields {
  title: string;
  description: string;
  body: string;
  tagList?: string[];
}

interface Row extends Omit<Fields, "tagList">, ProfileRow {
  slug: string;
  tagList: string;
  createdAt: number;
  updatedAt: number;
  favorited: number;
  favoritesCount: number;
}

const FROM = "from articles join users on users.id = authorId";
const SUMMARY = `slug, title, description, tagList, createdAt, updatedAt, ${PROFILE},
  exists (select 1 from favorites where articleId = articles.id and userId = :viewer) as favorited,
  (select count(*) from favorites where articleId = articles.id) as favoritesCount`;

const toSummary = (row: Omit<Row, "body">) => ({
  slug: row.slug,
  title: row.title,
  description: row.description,
  tagList: JSON.parse(row.tagList) as string[],
  createdAt: new Date(row.createdAt).toISOString(),
  updatedAt: new Date(row.updatedAt).toISOString(),
  favorited: row.favorited === 1,
  favoritesCount: row.favoritesCount,
  author: toProfile(row),
});

export const findArticle = (slug: string) =>
  firstRow<Article>("select id, authorId from articles where slug = ?", [slug]);

export const showArticle = async ({ id }: Article, viewer: User | undefined) => {
  const args = { id, viewer: viewer?.id ?? null };
  const row = (await firstRow(`select body, ${SUMMARY} ${FROM} where articles.id = :id`, args)) as Row;
  return { article: { ...toSummary(row), body: row.body } };
};

interface Search {
  tag?: string;
  author?: string;
  favorited?: string;
  followedBy?: User;
  offset: number;
  limit: number;
}

const MATCHING = `${FROM}
  where (:tag is null or :tag in (select value from json_each(tagList)))
  and (:author is null or users.username = :author)
  and (:fan is null or articles.id in
    (select articleId from favorites join users as fans on fans.id = userId where fans.username = :fan))
  and (:follower is null or authorId in (select followedId from follows where followerId = :follower))`;

/** One page of the articles that match, the newest first, and how many match in all. */
export const listArticles = async (search: Search, viewer: User | undefined) => {
  const { tag = null, author = null, favorited: fan = null, followedBy, offset, limit } = search;
  const args = { tag, author, fan, follower: followedBy?.id ?? null };
  const page = await rows<Row>(
    `select ${SUMMARY} ${MATCHING} order by articles.id desc limit :limit offset :offset`,
    {
      ...args,
      viewer: viewer?.id ?? null,
      offset,
      limit,
    },
  );
  const all = await firstRow<{ count: number }>(`select count(*) as count ${MATCHING}`, args);
  return { articles: page.map(toSummary), articlesCount: all?.count ?? 0 };
};

/** The title's words and a random end, so that no two articles share a slug and none has "feed". */
const slugOf = (title: string) => {
  const words =
    title
      .slice(0, 80)
      .normalize("NFKD")
      .replace(/\p{M}/gu, "")
      .toLowerCase()
      .match(/[a-z0-9]+/g) ?? [];
  return [...words, randomBytes(5).toString("hex")].join("-");
};

const tagsText = (tags: string[]) => JSON.stringify([...new Set(tags)].sort());

export const insertArticle = async (author: User, { tagList = [], ...fields }: Fields) =>
  (await firstRow(
    `insert into articles (authorId, slug, title, description, body, tagList, createdAt, updatedAt)
     values (:author, :slug, :title, :description, :body, :tags, :now, :now) returning id, authorId`,
    { ...fields, author: author.id, slug: slugOf(fields.title), tags: tagsText(tagList), now: Date.now() },
  )) as Article;

/** A new title gives a new slug. `updatedAt` moves on even within one millisecond. */
export const updateArticle = ({ id }: Article, { title, description, body, tagList }: Partial<Fields>) =>
  rows(
    `update articles set slug = iif(:title != title, :slug, slug), title = coalesce(:title, title),
       description = coalesce(:description, description), body = coalesce(:body, body),
       tagList = coalesce(:tags, tagList), updatedAt = max(:now, updatedAt + 1)
     where id = :id`,
    {
      id,
      title: title ?? null,
      slug: slugOf(title ?? ""),
      description: description ?? null,
      body: body ?? null,
      tags: tagList ? tagsText(tagList) : null,
      now: Date.now(),
    },
  );

export const deleteArticle = ({ id }: Article) => rows("delete from articles where id = ?", [id]);

export const setFavorite = (user: User, article: Article, favorite: boolean) =>
  rows(
    favorite
      ? "insert or ignore into favorites values (?, ?)"
      : "delete from favorites where articleId = ? and userId = ?",
    [article.id, user.id],
  );

/** The most used first. */
export const allTags = async () => {
  const sql = "select value from articles, json_each(tagList) group by value order by count(*) desc, value";
  return (await rows<{ value: string }>(sql)).map(({ value }) => value);
};
