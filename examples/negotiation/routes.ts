import {
  accepts,
  body,
  contentType,
  GET,
  html,
  json,
  mapAnswer,
  match,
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

const negotiated = (req: Req) =>
  match(req)
    // The first type that the client allows wins. A browser allows them all, so its page comes first.
    .with(
      [GET, path("models")],
      accepts("text/html"),
      () => html`<ul>${models.map((model) => html`<li>${model}</li>`)}</ul>`,
    )
    .with([GET, path("models")], accepts("application/json"), () => json(models))
    .with([GET, path("models")], accepts("text/csv"), csv)
    .with([POST, path("models")], body.json(z.array(z.string())), ({ body }) => add(body))
    .with([POST, path("models")], contentType("text/plain").and(body.text()), ({ body }) =>
      add(body.split(/\r?\n/).filter(Boolean)),
    )
    .with(P._, unmatched)
    .exhaustive();

// Tells caches that one URL has several forms.
export const routes = mapAnswer((answer) => answer.with({ headers: { vary: "Accept" } }))(negotiated);
