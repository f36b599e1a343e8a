import { Incoming } from "../../http/req.js";
import type { Pick } from "../case.js";
import { Site } from "./site.js";

export type MatchFunction = (input: unknown) => unknown;

/** The state of one compiled expression, which its module keeps. */
export const site = (layout: string): Site => new Site(layout);

/** Runs a compiled chain of routecase's `match`. */
export const run = (compiled: Site, match: MatchFunction, input: unknown, given: Pick): unknown => {
  if (!(input instanceof Incoming)) return compiled.replay(match(input), given);
  const pick = compiled.table === undefined && !compiled.unfit ? compiled.build(given) : given;
  const { table } = compiled;
  if (table === undefined || !compiled.holds(pick)) return compiled.replay(match(input), pick);
  return table.dispatch(input, undefined, pick);
};
