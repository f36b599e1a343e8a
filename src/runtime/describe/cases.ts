import type { FilterDescription } from "../../pattern/guard.js";
import type { CaseDescription } from "../../pattern/table.js";
import type { ChainCall, NamedCase } from "../http/request/probe.js";
import { caseOf } from "../match/case.js";
import { ANYTHING } from "../match/read-pattern.js";
import { roleOf } from "../match/role.js";
import { describePattern } from "./patterns.js";

/** A case whose handler is still the function. */
export interface WrittenCase extends Omit<CaseDescription, "handler"> {
  readonly handler: unknown;
  /** Which argument of the handler is the request, from 1. */
  readonly position: number;
}

const predicates = new WeakMap<object, FilterDescription>();

const describeGuard = (guard: unknown): FilterDescription | undefined => {
  if (typeof guard !== "function") return undefined;
  if ("description" in guard) return guard.description as FilterDescription;
  // One description for each predicate, so that its uses are known to be the same.
  if (!predicates.has(guard))
    predicates.set(guard, { kind: "custom", sees: guard.length === 1 ? "request" : "values" });
  return predicates.get(guard);
};

/** The cases that the calls of a chain add. */
export const casesOfChain = (calls: readonly ChainCall[]): WrittenCase[] =>
  calls.flatMap(([name, args]) => {
    const closes = name !== "with" && name !== "when";
    if (closes && args[0] === undefined) return [];
    const last = args.at(-1);
    const { patterns, guard } = caseOf(name === "with" ? args : [ANYTHING, ...args]);
    return {
      patterns: patterns.map(describePattern),
      guard: describeGuard(guard),
      handler: last,
      documentation: roleOf(last).documentation ?? {},
      position: name === "with" ? 2 : 1,
      ...(closes && { implicit: true as const }),
    };
  });

/** The handler that a `match` on the result of `parse` has for this name. */
export const handlerNamed = (calls: readonly ChainCall[], wanted: string): unknown => {
  const names = (pattern: unknown): boolean => (pattern as { name?: unknown } | null)?.name === wanted;
  return calls.find(([name, args]) => name === "with" && args.slice(0, -1).some(names))?.[1].at(-1);
};

export const caseOfNamed = (route: NamedCase, calls: readonly ChainCall[]): CaseDescription => {
  const handler = handlerNamed(calls, route.name);
  const status = (route.redirect as { status?: number } | undefined)?.status ?? "3XX";
  return {
    name: route.name,
    patterns: [describePattern([route.method, route.path])],
    guard: describeGuard(route.filter),
    handler: { kind: "function" },
    documentation: route.redirect
      ? { replies: { [status]: null } }
      : ((handler === undefined ? undefined : roleOf(handler).documentation) ?? {}),
  };
};
