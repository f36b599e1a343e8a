import { bearer, body, GET, json, P, POST, path, reject, router, unmatched } from "routecase";
import { z } from "zod";

const Credentials = z.object({ name: z.string(), password: z.string() });

export interface LoginOptions<User> {
  /** The user with these credentials, if there is one. */
  readonly check: (name: string, password: string) => Promise<User | undefined>;
  /** How long a token lasts. */
  readonly seconds?: number;
}

/** A login router that knows nothing of where it is mounted, and a filter for the application's own cases. */
export const createLogin = <User extends object>({ check, seconds = 3600 }: LoginOptions<User>) => {
  const sessions = new Map<string, User>();

  const session = bearer((token) => {
    const account = sessions.get(token);
    return account ? { token, account } : undefined;
  }).map(({ user }) => ({ token: user.token, user: user.account }));

  const routes = router()
    .with([POST, path("login")], body.json(Credentials).or(body.form(Credentials)), async ({ body }) => {
      const user = await check(body.name, body.password);
      if (!user)
        return reject(401, "The name or password is wrong", { headers: { "www-authenticate": "Bearer" } });
      const token = crypto.randomUUID();
      sessions.set(token, user);
      setTimeout(() => sessions.delete(token), seconds * 1000).unref();
      return json({ token, seconds }, { headers: { "cache-control": "no-store" } });
    })
    .with([POST, path("logout")], session, ({ token }) => {
      sessions.delete(token);
      return 204;
    })
    .with([GET, path("me")], session, ({ user }) => json(user))
    .with(P._, unmatched)
    .exhaustive();

  return { routes, signedIn: session.map(({ user }) => ({ user })) };
};
