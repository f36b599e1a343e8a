import type { ServerSocket } from "routecase";

// These are this process's own. With several servers, pass each line through a broker such as Redis.
const rooms = new Map<string, Set<ServerSocket>>();

export const join = (room: string, socket: ServerSocket): void => {
  rooms.set(room, (rooms.get(room) ?? new Set()).add(socket));
};

export const leave = (room: string, socket: ServerSocket): void => {
  rooms.get(room)?.delete(socket);
  if (rooms.get(room)?.size === 0) rooms.delete(room);
};

export const say = (room: string, who: string, text: string): void => {
  const line = JSON.stringify({ who, text });
  for (const socket of rooms.get(room) ?? []) socket.send(line);
};
