// With its own schema for the body, and with `listen`, which hands its routes to Bun's native router.
import { Elysia, t } from "elysia";
import { others } from "./setup.mjs";

const app = new Elysia();
// Its router wants one name for the params at one position.
const numbered = (path) =>
  path
    .split("/")
    .map((part, at) => (part[0] === ":" ? `:p${at}` : part))
    .join("/");
for (const [method, path] of others) app.route(method, numbered(path), () => "other");
app
  // Without a schema, which is faster. One for params fails in Elysia 1.4.32 on Bun 1.5.
  .get("/cars/:id", ({ params, query }) => ({ id: Number(params.id), page: Number(query.page) }))
  // Not t.Integer(), which also reads strings and takes more than twice as long.
  .post("/cars", ({ body }) => body, {
    body: t.Object({ brand: t.String(), year: t.Number({ multipleOf: 1 }) }),
  })
  .listen({ port: 0, hostname: "127.0.0.1" });

export const url = `http://127.0.0.1:${app.server.port}`;
