import { ANY_REST } from "../../../pattern/outline.js";
import type { Part } from "../../../pattern/part.js";
import { showMethods, showPath } from "../../../pattern/show.js";
import { EVERYTHING, type Pattern } from "./model.js";
import type { Placement } from "./placement.js";

const combined = (pattern: Pattern, show: (inner: Pattern) => string, or: string): string => {
  if (pattern.kind === "not") return `not(${show(pattern.inner)})`;
  if (!("items" in pattern)) return "?";
  // What is known of a pattern that was read in part.
  if (pattern.items.length === 2 && pattern.items[1]?.kind === "unknown")
    return `${show(pattern.items[0] as Pattern)}?`;
  return pattern.items.map(show).join(pattern.kind === "some" ? or : " and ") || "nothing";
};

const methodsIn = (pattern: Pattern): string => {
  if (pattern === EVERYTHING) return showMethods(undefined);
  if (pattern.kind === "methods") return showMethods(pattern.names);
  return pattern.kind === "method-like" ? String(pattern.shape) : combined(pattern, methodsIn, "|");
};

const pathIn = (pattern: Pattern, prefix: readonly Part[]): string => {
  if (pattern === EVERYTHING) return showPath([...prefix, ANY_REST]);
  if (pattern.kind === "text") return pattern.shown;
  if (pattern.kind === "path") return showPath([...prefix, ...pattern.parts]);
  return combined(pattern, (inner) => pathIn(inner, prefix), " or ");
};

/** A pattern's methods and full path, for people to read. */
export const columnsOf = (pattern: Pattern, prefix: readonly Part[]): { method: string; path: string } => {
  if (pattern.kind === "route")
    return { method: methodsIn(pattern.method), path: pathIn(pattern.path, prefix) };
  if (pattern === EVERYTHING) return { method: methodsIn(pattern), path: pathIn(pattern, prefix) };
  return { method: "", path: combined(pattern, (inner) => showPattern(inner, prefix), " or ") };
};

const showPattern = (pattern: Pattern, prefix: readonly Part[]): string => {
  const { method, path } = columnsOf(pattern, prefix);
  return method ? `${method} ${path}` : path;
};

/** Such as `GET /orgs/{orgId:int}/cars`. Control characters are not escaped. */
export const showPlacement = <At>({ pattern, context }: Placement<At>): string =>
  showPattern(pattern, context.prefix);
