import { type Case, type Table, UNKNOWN } from "../../analysis/table/model.js";
import type { Functions } from "../../evaluation/evaluation.js";
import { type Call, isCall, type SourceNode, type Value } from "../../evaluation/value.js";
import { unwrap } from "../../source/syntax.js";
import type { Place } from "../place.js";
import { newRequest } from "./behaviour.js";
import { withFilterCalls } from "./filter-call.js";
import { readGuard } from "./guard.js";
import { UNSURE } from "./implicit.js";
import { Notes } from "./notes.js";
import { readPath } from "./path.js";
import { readMethods } from "./pattern.js";

const unreadCase = (functions: Functions, at: Place, value: Value | undefined): Case<Place> => {
  const notes = new Notes(functions);
  notes.unreadable(value);
  return { at, patterns: [UNKNOWN], guard: undefined, handler: UNSURE, unread: notes.unread };
};

const readRoute = (
  functions: Functions,
  key: SourceNode,
  name: string,
  value: Value,
  prefixes: readonly Value[],
): Case<Place> => {
  const [method, path, ...more] = value.kind === "array" ? value.items : [];
  if (!method || !path) return unreadCase(functions, { ...key, name }, value);
  const notes = new Notes(functions);
  const pattern = {
    kind: "route",
    method: readMethods(method, notes),
    path: readPath([...prefixes, path], notes),
  } as const;
  const filter = more.find((item) => !isCall(item, "redirectTo"));
  const written = key.node.parent?.type === "Property" ? unwrap(key.node.parent.value) : undefined;
  const guard = (filter && written?.type === "ArrayExpression" && written.elements[2]) || undefined;
  const { flaw, unread } = notes;
  return {
    at: { ...key, name, guard },
    patterns: [pattern],
    guard: filter && readGuard(functions, withFilterCalls(filter), newRequest(key)),
    handler: UNSURE,
    flaw,
    unread,
  };
};

const casesIn = (
  functions: Functions,
  table: Value | undefined,
  site: SourceNode,
  scope: string,
  prefixes: readonly Value[],
): Case<Place>[] => {
  const routes = isCall(table, "named") ? table.args[0] : table;
  if (routes?.kind !== "object") return [unreadCase(functions, site, routes)];
  return [...routes.members].flatMap(([key, value]) => {
    const at = routes.keys.get(key) ?? site;
    if (!isCall(value, "under") || !value.args[0])
      return readRoute(functions, at, scope + key, value, prefixes);
    return casesIn(functions, value.args[1], at, `${scope}${key}.`, [...prefixes, value.args[0]]);
  });
};

/** The table of `named({ … })`, with the tables under it spliced in. */
export const readNamed = (functions: Functions, call: Call): Table<Place> => ({
  kind: "table",
  cases: casesIn(functions, call, { module: call.module, node: call.node }, "", []),
  order: "written",
});
