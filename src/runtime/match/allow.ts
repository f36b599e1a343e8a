import { REFUSED } from "../../pattern/codec.js";
import { MethodProbe, STANDARD_METHODS } from "../../pattern/method.js";
import { MATCHER, type Protocol } from "../../pattern/protocol.js";
import { TEXT } from "../../pattern/subject.js";
import { InternalReq } from "../http/request/internal-req.js";
import { isPair, namesOf, readForeign, readPattern } from "./read-pattern.js";

const isUnion = (pattern: unknown): boolean =>
  (pattern as { [MATCHER]?: () => Protocol } | null)?.[MATCHER]?.().matcherType === "or";

/** The methods worth trying on a pattern. ts-pattern's combinators are closed, so they are probed. */
const candidatesFor = (pattern: unknown, req: InternalReq): Iterable<string> => {
  const names = isPair(pattern) ? namesOf(pattern[0]) : isUnion(pattern) ? null : undefined;
  if (names !== null) return names ?? [];
  const probe = new MethodProbe();
  try {
    readForeign(pattern, [probe, req[1]]);
  } catch {
    // A predicate inside took the probe for a string. The standard methods remain.
  }
  return probe.names;
};

/** The other methods with which these patterns would take the request's path. */
export const allowedBy = (patterns: readonly unknown[], req: InternalReq): string[] =>
  patterns.flatMap((pattern) =>
    [...candidatesFor(pattern, req)].filter(
      (name) =>
        name !== req[0] &&
        readPattern(pattern, new InternalReq(name, req[1][TEXT], req.exchange, req.scope)) !== REFUSED,
    ),
  );

/** Methods as an `Allow` header lists them: once each, in an order that does not depend on the cases'. */
export const inAllowOrder = (names: readonly string[]): string[] => [
  ...new Set([...STANDARD_METHODS.filter((name) => names.includes(name)), ...[...names].sort()]),
];
