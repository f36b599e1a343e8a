// With its own schemas for validating and for serializing, which is Fastify at its fastest.
import { randomUUID } from "node:crypto";
import Fastify from "fastify";
import { ORIGIN, others, stack } from "./setup.mjs";

const object = (properties) => ({ type: "object", properties, required: Object.keys(properties) });
const [id, page] = [{ id: { type: "integer" } }, { page: { type: "integer" } }];
const car = object({ brand: { type: "string" }, year: { type: "integer" } });

const app = Fastify(stack ? { requestIdHeader: "x-request-id", genReqId: () => randomUUID() } : {});
if (stack) {
  await app.register(import("@fastify/helmet"));
  await app.register(import("@fastify/cors"), { origin: [ORIGIN] });
  app.addHook("onRequest", (req, reply, done) => {
    reply.header("x-request-id", req.id);
    done();
  });
}
for (const [method, url] of others) app.route({ method, url, handler: () => "other" });
const schema = {
  params: object(id),
  querystring: object(page),
  response: { 200: object({ ...id, ...page }) },
};
app.get("/cars/:id", { schema }, (req) => ({ id: req.params.id, page: req.query.page }));
app.post("/cars", { schema: { body: car, response: { 200: car } } }, (req) => req.body);

export const url = await app.listen({ port: 0, host: "127.0.0.1" });
