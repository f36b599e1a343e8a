import { isReq } from "../../http/request/internal-req.js";
import { probeOf } from "../../http/request/probe.js";
import type { ArgumentAt } from "../arguments.js";
import { CompiledMatch } from "./compiled-match.js";

export type MatchFunction = (input: unknown) => unknown;

/** The state of one compiled expression, which its module keeps. */
export const site = (layout: string, names?: number): CompiledMatch => new CompiledMatch(layout, names);

/** Runs a compiled chain of routecase's `match`. */
export const run = (
  compiled: CompiledMatch,
  match: MatchFunction,
  input: unknown,
  given: ArgumentAt,
): unknown => {
  if (!isReq(input) || probeOf(input)) return compiled.replay(match(input), given);
  const argumentAt = compiled.prepare(given);
  const table = compiled.tableFor(argumentAt);
  if (table === undefined) return compiled.replay(match(input), argumentAt);
  return table.dispatch(input, undefined, argumentAt);
};
