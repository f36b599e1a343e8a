import { createRequire } from "node:module";
import { dirname } from "node:path";
import { GET, json, match, P, path, type Req, rest, text, unmatched } from "routecase";
import { files } from "routecase/node";
import { openapi } from "routecase/openapi";
import { z } from "zod";
import { api } from "./api.ts";
import { Errors } from "./schemas.ts";

const document = await openapi(api, {
  info: { title: "Conduit", version: "1.1.0" },
  servers: [{ url: "/api" }],
});

// The document is derived from the guards, and knows nothing of what `conduitErrors` makes of their rejections.
document.components.schemas.Errors = z.toJSONSchema(Errors);
delete document.components.schemas.Problem;
for (const { responses } of Object.values(document.paths).flatMap((item) => Object.values(item))) {
  if (responses[400]) responses[422] ??= responses[400];
  delete responses[400];
  for (const [status, response] of Object.entries(responses)) {
    if (status.startsWith("4"))
      response.content = { "application/json": { schema: { $ref: "#/components/schemas/Errors" } } };
  }
}

const viewer = dirname(createRequire(import.meta.url).resolve("swagger-ui-dist/package.json"));

// It takes the place of the viewer's own script of that name, which opens a sample API.
const start = text('SwaggerUIBundle({ url: "openapi.json", dom_id: "#swagger-ui", validatorUrl: null });', {
  headers: { "content-type": "text/javascript" },
});

export const docs = (req: Req) =>
  match(req)
    .with([GET, path("openapi.json")], () => json(document))
    .with([GET, path("swagger-initializer.js")], () => start)
    .with([GET, path(rest())], files(viewer))
    .with(P._, unmatched)
    .exhaustive();
