import {
  ANY,
  body,
  compress,
  cors,
  GET,
  json,
  match,
  mount,
  P,
  POST,
  path,
  pipe,
  query,
  type Req,
  recover,
  redirect,
  reject,
  rest,
  secureHeaders,
  signedCookie,
  sse,
  unmatched,
  withHeaders,
} from "routecase";
import { files } from "routecase/node";
import { z } from "zod";
import { messages, messagesAfter, post } from "./messages.ts";
import { errorPage, page } from "./page.ts";

// Without BOARD_SECRET, everyone is signed out when the server restarts.
const session = signedCookie("user", process.env.BOARD_SECRET ?? crypto.randomUUID(), { maxAge: 86_400 });
const signedIn = session.recover(() => reject(403, "Sign in first."));

const SignIn = z.object({ name: z.string().trim().min(1).max(40) });
const NewMessage = z.object({ text: z.string().trim().min(1).max(280) });

const assets = files(new URL("public", import.meta.url));

/** What pages on other sites may read. */
const api = pipe(
  (req: Req) =>
    match(req)
      .with([GET, path("messages")], () => json(messages))
      .with(P._, unmatched)
      .exhaustive(),
  cors({ origins: process.env.BOARD_ORIGINS?.split(",") ?? [] }),
);

const board = (req: Req) =>
  match(req)
    .with([GET, path()], session.optional(), ({ user }) =>
      withHeaders(page(user, messages), { "cache-control": "no-store" }),
    )
    .with([POST, path("sign-in")], body.form(SignIn), ({ body }) =>
      session.set(redirect("/", 303), body.name),
    )
    .with([POST, path("sign-out")], () => session.clear(redirect("/", 303)))
    .with([POST, path("messages")], signedIn.and(body.form(NewMessage)), ({ user, body }) => {
      post(user, body.text);
      return redirect("/", 303);
    })
    .with([GET, path("events")], query.int("after").default(0), ({ after }) =>
      sse(req, ({ lastEventId, signal }) => messagesAfter(Number(lastEventId ?? after), signal)),
    )
    .with([GET, path("assets", rest())], assets)
    .with([ANY, path("api", rest())], mount(api))
    .with(P._, unmatched)
    .exhaustive();

export const routes = pipe(
  board,
  recover(({ status, detail }, req) =>
    req.header("accept")?.includes("text/html") ? errorPage(status, detail) : undefined,
  ),
  compress(),
  secureHeaders(),
);
