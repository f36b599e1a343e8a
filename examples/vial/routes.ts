// A recipe box in vial's style: templates, the first match wins, and plain values as replies.
import { fromNullable, map } from "fp-ts/lib/Option.js";
import {
  ANY,
  basic,
  body,
  DELETE,
  GET,
  href,
  html,
  match,
  mount,
  P,
  PUT,
  path,
  pipe,
  type Req,
  rest,
  template,
  text,
  unmatched,
} from "routecase";

const recipes = new Map([["soup", "Boil leeks & potatoes."]]);
const page = template("/:name");

const cook = basic((name, password) => name === "cook" && password === "thyme" && name);

const editing = (req: Req) =>
  match(req)
    .with([PUT, page], body.text(), ({ name, body }) => {
      recipes.set(name, body);
      return 204;
    })
    .with([DELETE, page], ({ name }) => (recipes.delete(name) ? 204 : 404))
    .with(P._, unmatched)
    .exhaustive();

export const routes = (req: Req) =>
  match(req)
    // One filter for the whole group. Being required, it answers at once.
    .with([ANY, path("edit", rest())], cook.required(), mount(editing))
    .with(
      [GET, template("/")],
      () => html`${[...recipes.keys()].map((name) => html`<a href="${href(page, { name })}">${name}</a>`)}`,
    )
    .with([GET, template("/about")], () => "A box of recipes")
    .with([GET, template("/:name.md")], ({ name }) => fromNullable(recipes.get(name)))
    .with([GET, page], ({ name }) =>
      pipe(
        fromNullable(recipes.get(name)),
        map((recipe) => html`<h1>${name}</h1><p>${recipe}</p>`),
      ),
    )
    .with([GET, template("/*missing")], ({ missing }) => text(`Nothing is filed under ${missing}`, 404))
    .with(P._, unmatched)
    .exhaustive();
