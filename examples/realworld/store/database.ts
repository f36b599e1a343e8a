import { pathToFileURL } from "node:url";
import { createClient, type InArgs } from "@libsql/client";

const file = process.env.DATABASE_PATH;

export const db = createClient({ url: file ? pathToFileURL(file).href : ":memory:" });

await db.executeMultiple(`
  create table if not exists users (
    id text primary key,
    username text not null unique,
    email text not null unique collate nocase,
    passwordHash text not null,
    bio text not null default '',
    image text not null default ''
  );
  create table if not exists follows (
    followerId text not null references users,
    followedId text not null references users,
    primary key (followerId, followedId)
  );
  create table if not exists articles (
    id integer primary key autoincrement,
    authorId text not null references users,
    slug text not null unique,
    title text not null,
    description text not null,
    body text not null,
    tagList text not null,
    createdAt integer not null,
    updatedAt integer not null
  );
  create table if not exists favorites (
    articleId integer not null references articles on delete cascade,
    userId text not null references users,
    primary key (articleId, userId)
  );
  create table if not exists comments (
    id integer primary key autoincrement,
    articleId integer not null references articles on delete cascade,
    authorId text not null references users,
    body text not null,
    createdAt integer not null
  );
  create index if not exists commentsByArticle on comments (articleId);
`);

/** The rows of a statement. `Row` is the caller's word for what it selects. */
export const rows = async <Row>(sql: string, args: InArgs = []) =>
  (await db.execute({ sql, args })).rows as Row[];

export const firstRow = async <Row>(sql: string, args: InArgs) => (await rows<Row>(sql, args)).at(0);
