import { InternalReq } from "../../http/request/internal-req.js";
import { probeOf } from "../../http/request/probe.js";
import type { Pick } from "../case.js";
import { CompiledMatch } from "./compiled-match.js";

export type MatchFunction = (input: unknown) => unknown;

/** The state of one compiled expression, which its module keeps. */
export const site = (layout: string, names?: number): CompiledMatch => new CompiledMatch(layout, names);

/** Runs a compiled chain of routecase's `match`. */
export const run = (compiled: CompiledMatch, match: MatchFunction, input: unknown, given: Pick): unknown => {
  if (!(input instanceof InternalReq) || probeOf(input)) return compiled.replay(match(input), given);
  const pick = compiled.prepare(given);
  const table = compiled.tableFor(pick);
  if (table === undefined) return compiled.replay(match(input), pick);
  return table.dispatch(input, undefined, pick);
};
