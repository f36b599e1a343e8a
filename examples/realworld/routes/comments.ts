import {
  body,
  DELETE,
  GET,
  json,
  match,
  P,
  POST,
  param,
  path,
  type Req,
  returns,
  unmatched,
} from "routecase";
import { article, comment, myComment, signedIn } from "../guards.ts";
import { CommentList, NewComment, OneComment } from "../schemas.ts";
import { deleteComment, insertComment, listComments } from "../store/comments.ts";

// Mounted under an article's path: the guard `article` finds its `slug` among the outer values.
export const comments = (req: Req, outer: { slug: string }) =>
  match<typeof outer>(req)
    .with(
      [GET, path()],
      signedIn.optional().and(article),
      returns({ 200: CommentList }, async ({ article, user }) =>
        json({ comments: await listComments(article, user) }),
      ),
    )
    .with(
      [POST, path()],
      signedIn.and(article).and(body.json(NewComment)),
      returns({ 200: OneComment }, async ({ article, body, user }) =>
        json({ comment: await insertComment(article, user, body.comment.body) }),
      ),
    )
    .with(
      [DELETE, path(param.int("id"))],
      signedIn.and(article).and(comment).and(myComment),
      returns({ 204: null }, async ({ comment }) => {
        await deleteComment(comment);
        return 204;
      }),
    )
    .with(P._, unmatched)
    .exhaustive();
