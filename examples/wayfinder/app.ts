// A plant catalogue in wayfinder's style. After a change to app.routes, run:
//   route-lint gen app.routes -o routes.ts
import { html, json, match, type Req, redirect, reject } from "routecase";
import { routes as table } from "./routes.ts";

const plants = new Map([["3f2b8c1e-5d4a-4e6f-9a7b-0c1d2e3f4a5b", "Fern"]]);
const PAGE = 20;

const show = (id: string) => (plants.has(id) ? json({ id, name: plants.get(id) }) : reject(404));

// Without a handler for one of the file's actions, this does not compile.
export const routes = (req: Req) =>
  match(table.parse(req))
    .with({ name: "Home" }, ({ values }) => html`<a href="${table.href.Plants.Index(values)}">Plants</a>`)
    .with({ name: "Plants.Index" }, ({ values: { lang, page = 1 } }) => {
      const ids = [...plants.keys()].slice((page - 1) * PAGE, page * PAGE);
      return json(ids.map((id) => table.href.Plants.Show({ id, lang })));
    })
    .with({ name: "Plants.Random" }, ({ values: { lang } }) => {
      const id = [...plants.keys()][Math.floor(Math.random() * plants.size)];
      return id ? redirect(table.href.Plants.Show({ id, lang })) : reject(404);
    })
    .with({ name: "Plants.Show" }, ({ values }) => show(values.id))
    .with({ name: "Plants.Rename" }, ({ values: { id, name } }) => {
      if (name && plants.has(id)) plants.set(id, name);
      return show(id);
    })
    .with({ name: "redirect" }, ({ reply }) => reply)
    .with({ name: "unmatched" }, ({ rejection }) => rejection)
    .exhaustive();
