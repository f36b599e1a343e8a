import type { Article } from "./articles.ts";
import { firstRow, rows } from "./database.ts";
import { PROFILE, type ProfileRow, profileOf, toProfile } from "./profiles.ts";
import type { User } from "./users.ts";

export interface Comment {
  id: number;
  authorId: string;
  body: string;
  createdAt: number;
}

// Conduit has no way to edit a comment.
const shown = ({ id, body, createdAt }: Comment) => {
  const time = new Date(createdAt).toISOString();
  return { id, createdAt: time, updatedAt: time, body };
};

export const findComment = (article: Article, id: number) =>
  firstRow<Comment>("select * from comments where articleId = ? and id = ?", [article.id, id]);

export const listComments = async (article: Article, viewer: User | undefined) => {
  const found = await rows<Comment & ProfileRow>(
    `select comments.*, ${PROFILE} from comments join users on users.id = authorId
     where articleId = :article order by comments.id`,
    { article: article.id, viewer: viewer?.id ?? null },
  );
  return found.map((row) => ({ ...shown(row), author: toProfile(row) }));
};

export const insertComment = async (article: Article, author: User, body: string) => {
  const comment = (await firstRow(
    "insert into comments (articleId, authorId, body, createdAt) values (?, ?, ?, ?) returning *",
    [article.id, author.id, body, Date.now()],
  )) as Comment;
  return { ...shown(comment), author: await profileOf(author, author) };
};

export const deleteComment = ({ id }: Comment) => rows("delete from comments where id = ?", [id]);
