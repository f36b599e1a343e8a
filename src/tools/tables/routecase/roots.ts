import type { Node } from "oxc-parser";
import { type Routes, routesIn, tablesIn } from "../../analysis/table/model.js";
import { isApi, isCall, type SourceNode, type Value } from "../../evaluation/value.js";
import { closesChain, findChains, isChainMethod } from "../../source/chain.js";
import type { Module } from "../../source/module.js";
import { contains, isFunction, methodCall, unwrap } from "../../source/syntax.js";
import type { Place } from "../place.js";
import type { Reader } from "./reader.js";

/** Spares the other files of a project the building of their trees. */
const MAY_HOLD_ROUTES = /\.\s*(?:with|when|exhaustive|otherwise)\b|\b(?:merge|named)\b/;

type Call = Extract<Node, { type: "CallExpression" }>;

/** The calls of a module, other than links of chains, whose callee is a name. */
const plainCallsIn = (module: Module): Call[] =>
  module.scopes.calls.filter((call): call is Call => {
    if (call.type !== "CallExpression") return false;
    const method = methodCall(call);
    return method
      ? method.receiver.type === "Identifier" && !isChainMethod(method.name)
      : unwrap(call.callee).type === "Identifier";
  });

export const valueAt = ({ evaluator }: Reader, { module, node }: SourceNode): Value =>
  evaluator.value(node, evaluator.top(module));

/** Every table and merge as it is written, with the arguments of the functions around it unknown. */
const writtenIn = (reader: Reader, modules: readonly Module[]): Routes<Place>[] => {
  const found: (Routes<Place> | undefined)[] = [];
  const open: SourceNode[] = [];
  for (const module of modules.filter(({ text }) => MAY_HOLD_ROUTES.test(text))) {
    for (const { links, end: node } of findChains(module)) {
      if (closesChain(links.at(-1)?.name ?? "")) found.push(reader.table(valueAt(reader, { module, node })));
      else open.push({ module, node });
    }
    for (const node of /\b(?:merge|named)\b/.test(module.text) ? plainCallsIn(module) : []) {
      const callee = valueAt(reader, { module, node: node.callee });
      if (isApi(callee, "named")) found.push(reader.table(valueAt(reader, { module, node })));
      if (isApi(callee, "merge")) found.push(reader.routes(valueAt(reader, { module, node })));
    }
  }
  // Last first, because a builder's last statement holds the cases of all before it.
  for (const site of open.reverse()) {
    if (!reader.places.has(site.node)) found.push(reader.table(valueAt(reader, site)));
  }
  return found.filter((routes) => routes !== undefined);
};

/** What calls such as `crud("cars")` make of the tables that could not be read without their arguments. */
const madeByFunctions = (
  reader: Reader,
  modules: readonly Module[],
  written: readonly Routes<Place>[],
): Routes<Place>[] => {
  const insideFunction = (node: Node): boolean => {
    let outer: Node | null | undefined = node;
    while (outer && !isFunction(outer)) outer = outer.parent;
    return Boolean(outer);
  };
  const vague = written
    .filter((routes) => routes.kind === "table" && routes.cases.some(({ unread }) => unread))
    .flatMap((table) => reader.origins.get(table) ?? [])
    .filter(({ node }) => insideFunction(node));
  return (vague.length > 0 ? modules : []).flatMap((module) =>
    plainCallsIn(module).flatMap((node) => {
      const callee = valueAt(reader, { module, node: node.callee });
      const makes =
        callee.kind === "function" &&
        vague.some((site) => site.module === callee.frame.module && contains(callee.node, site.node));
      const made = makes ? valueAt(reader, { module, node }) : undefined;
      return (made && (isCall(made, "named") ? reader.table(made) : reader.routes(made))) ?? [];
    }),
  );
};

/** The applications in these modules: the routes that no others hand requests to. */
export const rootsIn = (reader: Reader, modules: readonly Module[]): Routes<Place>[] => {
  const written = writtenIn(reader, modules);
  const made = new Set(madeByFunctions(reader, modules, written));
  const sizeOf = (routes: Routes<Place>): number =>
    tablesIn(routes).reduce((sum, { cases }) => sum + cases.length, routesIn(routes).size);
  const largestFirst = [...new Set([...made, ...written])]
    .map((routes) => ({ routes, size: sizeOf(routes) }))
    .sort((a, b) => b.size - a.size);

  const used = new Set<Routes<Place> | Node | undefined>();
  const roots = new Set<Routes<Place>>();
  for (const { routes } of largestFirst) {
    if (used.has(routes) || (!made.has(routes) && used.has(reader.origins.get(routes)?.node))) continue;
    roots.add(routes);
    for (const each of routesIn(routes)) {
      used.add(each).add(reader.origins.get(each)?.node);
      if (each.kind === "table") for (const { at } of each.cases) used.add(at.link);
    }
  }
  for (const value of [...reader.recursive]) {
    const routes = reader.routes(value);
    if (routes) roots.add(routes);
  }
  return [...roots];
};
