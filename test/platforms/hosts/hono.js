import { Hono } from "hono";
import { ANY, GET, mountFetch, P, path, rest, router, unmatched } from "routecase";

const legacy = new Hono();
legacy.post("/users/:id", async (c) => c.json({ id: c.req.param("id"), ...(await c.req.json()) }));

export const routes = router()
  .with([GET, path("health")], () => "ok")
  .with([ANY, path("v1", rest())], mountFetch(legacy))
  .with(P._, unmatched)
  .exhaustive();
