import type { Value } from "../evaluation/value.js";

/** The functions that only build a value from their arguments, so that calling once is as good as each time. */
const PATTERNS = /^(?:path|template|param|segment|rest|method|P)(?:\.|$)/;
const FILTERS =
  /^(?:query|header|cookie|host|accepts|contentType|body|bearer|basic|filter|filterAsync|not)(?:\.|$)/;
const METHODS = /^(?:GET|HEAD|POST|PUT|PATCH|DELETE|OPTIONS|TRACE|ANY)$/;
const COMBINATORS = /^\.(?:and|or|map|chain|chainAsync|refine|recover|required|optional|default|list)$/;

/** The name of the library's export that a value is, or that it was made from. */
const originOf = (value: Value | undefined): string => {
  let first = value;
  while (first?.kind === "call" && first.receiver) first = first.receiver;
  return first?.kind === "call" || first?.kind === "api" ? first.name : "";
};

export const isFilter = (value: Value): boolean => {
  let link = value;
  while (link.kind === "call" && link.receiver && COMBINATORS.test(link.name)) link = link.receiver;
  return link.kind === "call" && FILTERS.test(link.name);
};

/** Whether a call made a pattern, a filter, a mount or a rejection, and did nothing else. */
export const isBuilt = (value: Value): boolean =>
  value.kind === "call" &&
  (PATTERNS.test(originOf(value)) || /^(?:mount|reject)$/.test(value.name) || isFilter(value));

/** Whether a pattern shows that its chain matches requests. */
export const isRoutePattern = (value: Value): boolean => {
  if (value.kind === "call" && originOf(value).startsWith("P.")) return value.args.some(isRoutePattern);
  if (value.kind !== "array") return false;
  const [method, path] = value.items.map(originOf);
  return method === "method" || METHODS.test(method ?? "") || path === "path" || path === "template";
};
