import { BRAND } from "../../pattern/brand.js";
import { MethodProbe } from "../../pattern/method.js";
import type { Part } from "../../pattern/part.js";
import { Parts } from "../../pattern/path.js";
import { MATCHER, type Protocol } from "../../pattern/protocol.js";
import type { PatternDescription, RouteDescription } from "../../pattern/table.js";
import { ANYTHING, isPair, namesOf, readForeign } from "../match/read-pattern.js";
import { EVERY_PATH } from "../match/tree/entry.js";

const protocolOf = (pattern: unknown): Protocol | undefined =>
  (pattern as { [MATCHER]?: () => Protocol } | null)?.[MATCHER]?.();

/** By what it does, since a second copy of ts-pattern has a `P._` of its own. `P.when` has no `optional`. */
const isWildcard = (pattern: unknown): boolean => {
  const protocol = protocolOf(pattern);
  if (!protocol || protocol.getSelectionKeys || !("optional" in (pattern as object))) return false;
  return [undefined, ANYTHING].every((value) => protocol.match(value).matched);
};

const isUnion = (pattern: unknown): boolean => protocolOf(pattern)?.matcherType === "or";

const takes = (pattern: unknown, subject: unknown): boolean => {
  try {
    return typeof readForeign(pattern, subject) !== "symbol";
  } catch {
    // A predicate inside took the probe for a method or a path.
    return false;
  }
};

/** Matches no path, and so is shown every path in a union. */
const pathProbe = (): (readonly Part[])[] => Object.assign([], { [BRAND]: "path-probe" });

/** No pattern names this method, so one that takes it takes all. */
const OTHER = "?";

/** The routes in a pair of which a member is a `P.union`, or in a `P.union` of pairs. */
const mentionsIn = (pattern: unknown): RouteDescription[] => {
  const names = new MethodProbe();
  takes(pattern, [names, pathProbe()]);
  const methodsByPath = new Map<readonly Part[], string[]>();
  for (const name of [...names.names, OTHER]) {
    const paths = pathProbe();
    takes(pattern, [name, paths]);
    for (const parts of paths) methodsByPath.set(parts, [...(methodsByPath.get(parts) ?? []), name]);
  }
  return [...methodsByPath].map(([parts, methods]) => ({
    methods: methods.includes(OTHER) ? undefined : methods,
    parts,
  }));
};

export const describePattern = (pattern: unknown): PatternDescription => {
  if (pattern === ANYTHING || isWildcard(pattern)) return { kind: "anything" };
  if (!isPair(pattern)) {
    const mentions = isUnion(pattern) ? mentionsIn(pattern) : [];
    return { kind: "foreign", methods: undefined, parts: EVERY_PATH, mentions };
  }
  const [method, path] = pattern;
  const methods = isWildcard(method) ? undefined : namesOf(method);
  const parts = path instanceof Parts ? path.parts : isWildcard(path) ? EVERY_PATH : undefined;
  if (methods !== null && parts) return { kind: "route", methods, parts };
  const open = (methods !== null || isUnion(method)) && (parts || isUnion(path));
  const mentions = open ? mentionsIn(pattern) : [];
  return { kind: "foreign", methods: methods ?? undefined, parts: parts ?? EVERY_PATH, mentions };
};
