import Fastify from "fastify";
import { toFastify } from "routecase/node";
import { routes } from "./routes.ts";

export const app = Fastify();
app.register(toFastify(routes), { prefix: "/api" });
app.get("/api/legacy", async () => "from Fastify");
