import type { Routes } from "../../analysis/table/model.js";
import { isApi, isCall, type Value } from "../../evaluation/value.js";
import { isChainMethod } from "../../source/chain.js";
import type { Module } from "../../source/module.js";
import { methodCall, unwrap } from "../../source/syntax.js";
import type { Place } from "../place.js";
import type { Reader } from "./reader.js";
import { valueAt } from "./roots.js";

const IS_TEST = /\.(?:test|spec)\.\w+$/;
const NAMED_OR_MADE = /^(?:Identifier|MemberExpression|CallExpression)$/;

/**
 * The routes that are served, called or handed to code that cannot be followed. Any request may reach them
 * there, however they are mounted elsewhere. Tests do not count: they call routes that no client can.
 */
export const escapesIn = (reader: Reader, modules: readonly Module[]): Routes<Place>[] => {
  // A copy, because looking at the uses below follows calls that are no part of an application.
  const followed = new Set(reader.followed);
  return modules
    .filter(({ file }) => !IS_TEST.test(file))
    .flatMap((module) =>
      module.scopes.calls.flatMap((node) => {
        if (node.type !== "CallExpression" || isChainMethod(methodCall(node)?.name ?? "")) return [];
        if (followed.has(node)) return [];
        const callee = valueAt(reader, { module, node: node.callee });
        if (isApi(callee, "mount")) return [];
        const used: Value[] = node.arguments
          .filter((argument) => NAMED_OR_MADE.test(unwrap(argument).type))
          .map((argument) => valueAt(reader, { module, node: argument }));
        if (!isCall(used[0], "request")) used.push(callee);
        const routes = used.flatMap((value) => reader.routes(value) ?? []);
        // Middleware and `merge` give routes again, and what counts is where those go.
        return routes.length > 0 && !reader.routes(valueAt(reader, { module, node })) ? routes : [];
      }),
    );
};
