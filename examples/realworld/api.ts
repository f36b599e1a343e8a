import {
  ANY,
  documented,
  GET,
  json,
  match,
  mount,
  param,
  path,
  pipe,
  type Req,
  rest,
  returns,
} from "routecase";
import { conduitErrors } from "./errors.ts";
import { articles } from "./routes/articles.ts";
import { comments } from "./routes/comments.ts";
import { profiles } from "./routes/profiles.ts";
import { users } from "./routes/users.ts";
import { Tags } from "./schemas.ts";
import { allTags } from "./store/articles.ts";

const resources = (req: Req) =>
  match(req)
    .with([ANY, path("profiles", rest())], documented({ tags: ["Profiles"] }, mount(profiles)))
    .with(
      [ANY, path("articles", param.string("slug"), "comments", rest())],
      documented({ tags: ["Comments"] }, mount(comments)),
    )
    .with([ANY, path("articles", rest())], documented({ tags: ["Articles"] }, mount(articles)))
    .with(
      [GET, path("tags")],
      documented(
        { tags: ["Articles"] },
        returns({ 200: Tags }, async () => json({ tags: await allTags() })),
      ),
    )
    .with([ANY, path(rest())], documented({ tags: ["Users"] }, mount(users)))
    .exhaustive();

export const api = pipe(resources, conduitErrors);
