import { once } from "node:events";
import { serve } from "@hono/node-server";
import { Hono } from "hono";
import { Car } from "./car.mjs";

const app = new Hono();
for (const [method, path] of JSON.parse(process.argv[3])) app.on(method, path, (c) => c.text("other"));
app.get("/cars/:id", (c) => c.json({ id: Number(c.req.param("id")) }));
app.post("/cars", async (c) => {
  const { success, data } = Car.safeParse(await c.req.json());
  return success ? c.json(data) : c.json({}, 422);
});

const server = serve({ fetch: app.fetch, port: 0, hostname: "127.0.0.1" });
await once(server, "listening");

export const url = `http://127.0.0.1:${server.address().port}`;
