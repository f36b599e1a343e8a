import { randomBytes, scrypt, timingSafeEqual } from "node:crypto";
import { promisify } from "node:util";
import { ANY, GET, match, mount, P, path, type Req, rest, unmatched } from "routecase";
import { createLogin } from "./login.ts";

const salt = randomBytes(16);
const hashOf = (password: string) => promisify(scrypt)(password, salt, 32) as Promise<Buffer>;
const ada = { name: "ada", hash: await hashOf("analytical") };

const login = createLogin({
  check: async (name, password) =>
    timingSafeEqual(await hashOf(password), ada.hash) && name === ada.name ? { name } : undefined,
});

export const routes = (req: Req) =>
  match(req)
    .with([ANY, path("auth", rest())], mount(login.routes))
    .with([GET, path("greeting")], login.signedIn, ({ user }) => `Hello, ${user.name}`)
    .with(P._, unmatched)
    .exhaustive();
