// With its own schemas for validating and for serializing, which is Fastify at its fastest.
import Fastify from "fastify";

const object = (properties) => ({ type: "object", properties, required: Object.keys(properties) });
const id = object({ id: { type: "integer" } });
const car = object({ brand: { type: "string" }, year: { type: "integer" } });

const app = Fastify();
for (const [method, url] of JSON.parse(process.argv[3])) app.route({ method, url, handler: () => "other" });
app.get("/cars/:id", { schema: { params: id, response: { 200: id } } }, (req) => ({ id: req.params.id }));
app.post("/cars", { schema: { body: car, response: { 200: car } } }, (req) => req.body);

export const url = await app.listen({ port: 0, host: "127.0.0.1" });
