import { body, GET, json, match, P, POST, PUT, path, type Req, returns, unmatched } from "routecase";
import { hashPassword } from "../auth/passwords.ts";
import { issueToken } from "../auth/tokens.ts";
import { taken } from "../errors.ts";
import { loggingIn, signedIn } from "../guards.ts";
import { CurrentUser, NewUser, UserChanges } from "../schemas.ts";
import { insertUser, type User, updateUser } from "../store/users.ts";

const withToken = async ({ id, email, username, bio, image }: User) => ({
  user: { email, username, bio, image, token: await issueToken(id) },
});

export const users = (req: Req) =>
  match(req)
    .with(
      [POST, path("users")],
      body.json(NewUser),
      returns({ 201: CurrentUser }, async ({ body }) => {
        const { password, ...fields } = body.user;
        const user = await insertUser({ ...fields, passwordHash: await hashPassword(password) });
        return "taken" in user ? taken(user) : json(await withToken(user), 201);
      }),
    )
    .with(
      [POST, path("users", "login")],
      loggingIn,
      returns({ 200: CurrentUser }, async ({ user }) => json(await withToken(user))),
    )
    .with(
      [GET, path("user")],
      signedIn,
      returns({ 200: CurrentUser }, async ({ user }) => json(await withToken(user))),
    )
    .with(
      [PUT, path("user")],
      signedIn.and(body.json(UserChanges)),
      returns({ 200: CurrentUser }, async ({ user, body }) => {
        const { password, ...fields } = body.user;
        const changed = await updateUser(user, {
          ...fields,
          passwordHash: password && (await hashPassword(password)),
        });
        return "taken" in changed ? taken(changed) : json(await withToken(changed));
      }),
    )
    .with(P._, unmatched)
    .exhaustive();
