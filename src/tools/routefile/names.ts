import { capturesOf } from "../../pattern/part.js";
import { RouteFileError } from "./fault.js";
import type { FileRoute } from "./read.js";

const checkRedirect = (from: FileRoute, to: FileRoute | undefined): void => {
  const fault = (cause: string): RouteFileError => new RouteFileError(from.namePlace, cause);
  if (!to) throw fault(`There is no action ${from.name} to redirect to`);
  if (![from.method, "GET", "ANY"].includes(to.method)) {
    throw fault(`A redirected ${from.method} cannot reach ${to.name}, which takes only ${to.method}`);
  }
  const given = new Set([...capturesOf(from.parts), ...from.query].map(({ name }) => name));
  const lacking = capturesOf(to.parts).find(({ name }) => !given.has(name));
  if (lacking) throw fault(`${to.name} needs a value for {${lacking.name}}, and this route has none`);
};

/** Checks, with their places, what `named` would refuse once the generated module is imported. */
export const checkNames = (routes: readonly FileRoute[]): void => {
  const actions = new Map<string, FileRoute>();
  for (const route of routes) {
    if (route.redirects) continue;
    const { name, namePlace } = route;
    if (name === "unmatched" || name === "redirect") {
      throw new RouteFileError(namePlace, `parse() keeps the name "${name}" for itself`);
    }
    const earlier = actions.get(name);
    if (earlier)
      throw new RouteFileError(namePlace, `The name ${name} is already used on line ${earlier.place.line}`);
    actions.set(name, route);
  }
  for (const route of routes) if (route.redirects) checkRedirect(route, actions.get(route.name));
};
