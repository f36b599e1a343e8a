import { DELETE, GET, json, match, P, POST, param, path, type Req, returns, unmatched } from "routecase";
import { profile, signedIn } from "../guards.ts";
import { OneProfile } from "../schemas.ts";
import { profileOf, setFollowing } from "../store/profiles.ts";

const username = path(param.string("username"));
const follow = path(username, "follow");

export const profiles = (req: Req) =>
  match(req)
    .with(
      [GET, username],
      signedIn.optional().and(profile),
      returns({ 200: OneProfile }, async ({ owner, user }) =>
        json({ profile: await profileOf(owner, user) }),
      ),
    )
    .with(
      [POST, follow],
      signedIn.and(profile),
      returns({ 200: OneProfile }, async ({ owner, user }) =>
        json({ profile: await setFollowing(user, owner, true) }),
      ),
    )
    .with(
      [DELETE, follow],
      signedIn.and(profile),
      returns({ 200: OneProfile }, async ({ owner, user }) =>
        json({ profile: await setFollowing(user, owner, false) }),
      ),
    )
    .with(P._, unmatched)
    .exhaustive();
