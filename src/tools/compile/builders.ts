import type { Value } from "../evaluation/value.js";

/** What a call into routecase gives. A `step` is a combinator that waits for its filter, as `pipe` takes one. */
export type Made = "pattern" | "ts-pattern" | "filter" | "step" | "handler";

/**
 * What a builder does with an argument, which decides whether one evaluation can serve every request:
 * - `kept`: it holds on to it, calls it or reads it for each request, and shows it to no one;
 * - `read`: it reads the members as it builds, and would miss a later change;
 * - `handed`: a handler gets it, and may change it;
 * - `copied`: a handler gets its members.
 */
export type Use = "kept" | "read" | "handed" | "copied";

export interface Builder {
  readonly made: Made;
  /** By position; the last stands for the others too. Absent where each call makes something of its own. */
  readonly uses?: readonly Use[];
}

const METHODS_OF_FILTERS: readonly (readonly [RegExp, readonly Use[]])[] = [
  [/^(?:and|or|map|mapLeft|chain|chainAsync|flatMap|tap|orElse|recover|required|optional)$/, ["kept"]],
  // A rejection is not frozen, and `recover` gets it.
  [/^refine$/, ["kept", "handed"]],
  [/^default$/, ["handed"]],
  [/^list$/, ["read"]],
];

/** The functions that only build a value from their arguments. Any other call is evaluated for each request. */
const FUNCTIONS: readonly (readonly [RegExp, Builder])[] = [
  [/^(?:path|template|segment|method|rest(?:\.string)?|param\.\w+)$/, { made: "pattern", uses: ["kept"] }],
  [/^P\./, { made: "ts-pattern", uses: ["kept"] }],
  [/^(?:query|header|cookie)\.\w+$/, { made: "filter", uses: ["kept"] }],
  [/^(?:host|accepts|contentType|not|(?:filter|given)(?:Async)?)$/, { made: "filter", uses: ["kept"] }],
  [/^(?:negotiate|body\.\w+)$/, { made: "filter", uses: ["read"] }],
  [/^(?:bearer|basic)$/, { made: "filter", uses: ["kept", "read"] }],
  [/^apiKey$/, { made: "filter", uses: ["read", "kept", "read"] }],
  [/^Filter\.(?:of|left)$/, { made: "filter", uses: ["handed"] }],
  [/^(?:signedCookie|setting)$/, { made: "filter" }],
  [/^mount$/, { made: "handler", uses: ["kept", "copied"] }],
  [/^(?:returns|documented)$/, { made: "handler", uses: ["kept"] }],
];

/** The builder that is this method of something that a builder made. */
export const methodNamed = (name: string, of: Made | undefined): Builder | undefined => {
  if (of === "ts-pattern") return { made: of, uses: ["kept"] };
  const uses = of === "filter" ? METHODS_OF_FILTERS.find(([names]) => names.test(name))?.[1] : undefined;
  return uses && { made: "filter", uses };
};

/** The builder that the library exports under this dotted name. */
export const builderNamed = (name: string): Builder | undefined => {
  const step = name.startsWith("Filter.") && methodNamed(name.slice("Filter.".length), "filter");
  return step ? { ...step, made: "step" } : FUNCTIONS.find(([names]) => names.test(name))?.[1];
};

const METHODS = /^(?:GET|HEAD|POST|PUT|PATCH|DELETE|OPTIONS|TRACE|ANY)$/;

/** The name of the library's export that a value is, or that it was made from. */
const originOf = (value: Value | undefined): string => {
  let first = value;
  while (first?.kind === "call" && first.receiver) first = first.receiver;
  return first?.kind === "call" || first?.kind === "api" ? first.name : "";
};

export const isFilter = (value: Value): boolean =>
  value.kind === "call" && builderNamed(originOf(value))?.made === "filter";

/** Whether a pattern shows that its chain matches requests. */
export const isRoutePattern = (value: Value): boolean => {
  if (value.kind === "call" && originOf(value).startsWith("P.")) return value.args.some(isRoutePattern);
  if (value.kind !== "array") return false;
  const [method, path] = value.items.map(originOf);
  return method === "method" || METHODS.test(method ?? "") || path === "path" || path === "template";
};
