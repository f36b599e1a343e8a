// Who is asking, what they ask for, and whether they may. A handler runs only once all that is settled.
import { bearer, body, given, givenAsync } from "routecase";
import { passwordFits } from "./auth/passwords.ts";
import { userIdIn } from "./auth/tokens.ts";
import { forbidden, notFound, wrongCredentials } from "./errors.ts";
import { Credentials } from "./schemas.ts";
import { type Article, findArticle } from "./store/articles.ts";
import { type Comment, findComment } from "./store/comments.ts";
import { findUser, type User } from "./store/users.ts";

export const signedIn = bearer(
  async (token) => {
    const id = await userIdIn(token);
    return id === undefined ? undefined : findUser("id", id);
  },
  { scheme: "Token" },
);

export const loggingIn = body.json(Credentials).chainAsync(async ({ body }) => {
  const user = await findUser("email", body.user.email);
  const fits = await passwordFits(body.user.password, user?.passwordHash);
  return user && fits ? { user } : wrongCredentials;
});

export const profile = givenAsync(async ({ username }: { username: string }) => {
  const owner = await findUser("username", username);
  return owner ? { owner } : notFound("profile");
});

export const article = givenAsync(async ({ slug }: { slug: string }) => {
  const found = await findArticle(slug);
  return found ? { article: found } : notFound("article");
});

export const comment = givenAsync(async ({ article, id }: { article: Article; id: number }) => {
  const found = await findComment(article, id);
  return found ? { comment: found } : notFound("comment");
});

export const myArticle = given(({ user, article }: { user: User; article: Article }) =>
  user.id === article.authorId ? {} : forbidden("article"),
);

export const myComment = given(({ user, comment }: { user: User; comment: Comment }) =>
  user.id === comment.authorId ? {} : forbidden("comment"),
);
