import {
  body,
  contentType,
  GET,
  html,
  json,
  match,
  negotiate,
  P,
  POST,
  path,
  type Req,
  text,
  unmatched,
} from "routecase";
import { z } from "zod";

const models = ["240", "DS"];

const add = (added: string[]) => {
  models.push(...added);
  return json(models, 201);
};

const quoted = (cell: string) => `"${cell.replaceAll('"', '""')}"\r\n`;
const csv = () =>
  text(["model", ...models].map(quoted).join(""), { headers: { "content-type": "text/csv; charset=utf-8" } });

export const routes = (req: Req) =>
  match(req)
    .with([GET, path("models")], negotiate(["text/html", "application/json", "text/csv"]), ({ type }) =>
      match(type)
        .with("text/html", () => html`<ul>${models.map((model) => html`<li>${model}</li>`)}</ul>`)
        .with("application/json", () => json(models))
        .with("text/csv", csv)
        .exhaustive(),
    )
    .with([POST, path("models")], body.json(z.array(z.string())), ({ body }) => add(body))
    .with([POST, path("models")], contentType("text/plain").and(body.text()), ({ body }) =>
      add(body.split(/\r?\n/).filter(Boolean)),
    )
    .with(P._, unmatched)
    .exhaustive();
