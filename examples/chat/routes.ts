import { GET, match, P, param, path, query, type Req, redirect, unmatched, websocket } from "routecase";
import { page } from "./page.ts";
import { join, leave, say } from "./rooms.ts";

const room = param.string("room");

export const routes = (req: Req) =>
  match(req)
    .with([GET, path()], () => redirect("/rooms/lobby"))
    .with([GET, path("rooms", room)], ({ room }) => page(room))
    .with([GET, path("rooms", room, "socket")], query.string("name"), ({ room, name }) =>
      websocket({
        limit: 2000,
        open: (socket) => {
          join(room, socket);
          say(room, name, "has joined");
        },
        message: (socket, data) =>
          typeof data === "string" ? say(room, `${name}:`, data) : socket.close(1003, "Send text"),
        close: (socket) => {
          leave(room, socket);
          say(room, name, "has left");
        },
      }),
    )
    .with(P._, unmatched)
    .exhaustive();
