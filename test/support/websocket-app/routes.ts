import {
  bearer,
  compress,
  conditional,
  cors,
  GET,
  json,
  match,
  P,
  param,
  path,
  pipe,
  query,
  requestId,
  secureHeaders,
  setCookie,
  timeout,
  unmatched,
  websocket,
} from "routecase";

/** What the server saw, by the id that the client gave. */
const seen = {};
const note = (req, entry) => {
  const id = req.query.get("id");
  seen[id] = [...(seen[id] ?? []), entry];
};

export const options = {
  onError: (error, req) => note(req, ["error", error.message, req.url.pathname, req.header("upgrade")]),
};

const COMMANDS = {
  throw: () => {
    throw new Error("thrown");
  },
  reject: () => Promise.reject(new Error("rejected")),
  close: (socket) => socket.close(4000, "bye"),
  protocol: (socket) => socket.send(`protocol ${socket.protocol}`),
  signal: (socket, req) => {
    req.signal.addEventListener("abort", () => note(req, ["aborted"]));
    socket.send(`${req.signal.aborted}`);
  },
  flood: (socket) => {
    for (let count = 0; count < 2000 && socket.send("x".repeat(2 ** 16)); count++);
  },
};

const echo = (req, more) =>
  websocket({
    protocols: ["v2", "v1"],
    message: (socket, data) => {
      if (typeof data !== "string") return data.constructor === Uint8Array && socket.send(data);
      return Object.hasOwn(COMMANDS, data) ? COMMANDS[data](socket, req) : socket.send(data);
    },
    close: (_socket, code, reason) => note(req, ["close", code, reason]),
    ...more,
  });

const signedIn = bearer(async (token) => {
  await new Promise((resolve) => setTimeout(resolve, 10));
  return token === "good" && "ada";
});

const app = (req) =>
  match(req)
    .with([GET, path("echo")], query.int("ping").optional(), ({ ping }) =>
      setCookie(setCookie(echo(req, { ping }), "a", "1"), "b", "2"),
    )
    .with([GET, path("chat", param.string("room"))], signedIn, ({ room, user }) =>
      echo(req, { open: (socket) => socket.send(`${user} in ${room}`) }),
    )
    .with([GET, path("seen", param.string("id"))], ({ id }) => json(seen[id] ?? []))
    .with(P._, unmatched)
    .exhaustive();

export const routes = pipe(
  app,
  timeout(1000),
  conditional(),
  compress(),
  cors({ origins: "*" }),
  secureHeaders({ "content-security-policy": false }),
  requestId(),
);
