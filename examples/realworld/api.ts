import {
  ANY,
  documented,
  GET,
  json,
  match,
  merge,
  mount,
  P,
  path,
  pipe,
  type Req,
  rest,
  returns,
  unmatched,
} from "routecase";
import { conduitErrors } from "./errors.ts";
import { articles } from "./routes/articles.ts";
import { profiles } from "./routes/profiles.ts";
import { users } from "./routes/users.ts";
import { Tags } from "./schemas.ts";
import { allTags } from "./store/articles.ts";

const resources = (req: Req) =>
  match(req)
    .with([ANY, path("profiles", rest())], documented({ tags: ["Profiles"] }, mount(profiles)))
    .with([ANY, path("articles", rest())], documented({ tags: ["Articles"] }, mount(articles)))
    .with(
      [GET, path("tags")],
      documented(
        { tags: ["Articles"] },
        returns({ 200: Tags }, async () => json({ tags: await allTags() })),
      ),
    )
    .with(P._, unmatched)
    .exhaustive();

export const api = pipe(merge(resources, users), conduitErrors);
