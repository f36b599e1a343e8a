// An echo server for websocket.mjs: tells its port, reports its memory when asked, and ends with its parent.
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";

const servers = {
  async routecase() {
    const { GET, match, P, param, path, unmatched, websocket } = await import(
      "../../../dist/bundle/index.js"
    );
    const { serve } = await import("../../../dist/bundle/node.js");
    const routes = (req) =>
      match(req)
        .with([GET, path("chat", param.string("room"))], () =>
          websocket({ message: (socket, data) => socket.send(data) }),
        )
        .with(P._, unmatched)
        .exhaustive();
    return Number(new URL((await serve(routes, { port: 0 })).url).port);
  },
  // At its fastest: it sends back the bytes, without reading them as text, and has no pings.
  async ws() {
    const { WebSocketServer } = await import("../../../node_modules/ws/wrapper.mjs");
    const server = new WebSocketServer({ port: 0, host: "127.0.0.1" }).on("connection", (socket) => {
      socket.on("error", console.error).on("message", (data, binary) => socket.send(data, { binary }));
    });
    await once(server, "listening");
    return server.address().port;
  },
};

const port = await servers[process.argv[2]]();
process.on("message", async () => {
  for (let round = 0; round < 3; round++) await sleep(50, globalThis.gc());
  process.send(process.memoryUsage());
});
process.on("disconnect", () => process.exit());
process.send(port);
