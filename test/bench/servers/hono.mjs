import { once } from "node:events";
import { Hono } from "hono";
import { cors } from "hono/cors";
import { requestId } from "hono/request-id";
import { secureHeaders } from "hono/secure-headers";
import { Car } from "./car.mjs";
import { ORIGIN, onNode, others, serveFetch, stack } from "./setup.mjs";

const app = new Hono();
if (stack) app.use(requestId(), secureHeaders(), cors({ origin: [ORIGIN] }));
for (const [method, path] of others) app.on(method, path, (c) => c.text("other"));
app.get("/cars/:id", (c) => c.json({ id: Number(c.req.param("id")), page: Number(c.req.query("page")) }));
app.post("/cars", async (c) => {
  const { success, data } = Car.safeParse(await c.req.json());
  return success ? c.json(data) : c.json({}, 422);
});

const listen = async () => {
  const { serve } = await import("@hono/node-server");
  const server = serve({ fetch: app.fetch, port: 0, hostname: "127.0.0.1" });
  await once(server, "listening");
  return `http://127.0.0.1:${server.address().port}`;
};

export const url = onNode ? await listen() : serveFetch(app.fetch);
