import type { Values } from "../../pattern/extract.js";
import { capturesOf } from "../../pattern/part.js";
import { writePath } from "./href.js";
import { writeQuery } from "./query-string.js";
import type { Route } from "./routes.js";
import { Unwritable } from "./spelling.js";

/** A value that `.map` made would be left out of the URL without a word. */
const checkNoneLost = ({ path, query }: Route, values: Values): void => {
  const known = [...capturesOf(path.parts), ...query.fields].map(({ name }) => name || "args");
  if (query.schema) known.push("query");
  const lost = Object.keys(values).find((name) => values[name] !== undefined && !known.includes(name));
  if (lost) throw new Unwritable(lost, "comes from .map(), which cannot be undone to write the query");
};

const linkTo =
  (route: Route) =>
  (values: Values = {}): string => {
    if (route.query.mapped) checkNoneLost(route, values);
    return writePath(route.path.parts, values) + writeQuery(route.query, values);
  };

// A link may hold further links, and assigning to a function's `name` or `length` would throw.
const put = (owner: object, key: string, value: unknown): unknown =>
  Object.defineProperty(owner, key, { value, enumerable: true, configurable: true });

/** The `href` of a table. A dotted name can be cut at any of its dots: `href.a["b.c"]`. */
export const linksOf = (routes: readonly Route[]): object => {
  const root = Object.create(null);
  const groups = new Map<string, object>();
  const links = new Map(routes.map((route) => [route.name, linkTo(route)]));
  for (const [name, link] of links) {
    let owner: object = root;
    let from = 0;
    for (let dot = name.indexOf("."); dot >= 0; dot = name.indexOf(".", from)) {
      put(owner, name.slice(from), link);
      const prefix = name.slice(0, dot);
      const group = groups.get(prefix) ?? links.get(prefix) ?? Object.create(null);
      groups.set(prefix, group);
      put(owner, name.slice(from, dot), group);
      owner = group;
      from = dot + 1;
    }
    put(owner, name.slice(from), link);
  }
  return root;
};
