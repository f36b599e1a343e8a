import { Parts } from "../../../pattern/path.js";
import { TEXT } from "../../../pattern/subject.js";
import { InternalReq } from "../../http/request/internal-req.js";
import type { ArgumentAt } from "../arguments.js";
import type { Route } from "../route.js";
import { argumentsOf, type CompiledMatch, call, type Link } from "./compiled-match.js";
import type { MatchFunction } from "./run.js";

const MISSED = Symbol("missed");
const miss = (): symbol => MISSED;

/**
 * Runs a compiled chain of ts-pattern's `match`, by that library's rules: a guard is any truthy result, and a
 * pattern that selects nothing hands over the request. Only the candidates are put to it.
 */
export const runTsPattern = (
  compiled: CompiledMatch,
  match: MatchFunction,
  input: unknown,
  given: ArgumentAt,
): unknown => {
  const text = input instanceof InternalReq ? input[1][TEXT] : undefined;
  if (text === undefined) return compiled.replay(match(input), given);
  const argumentAt = compiled.prepare(given);
  const table = compiled.tableFor(argumentAt);
  const { links } = compiled;
  if (table === undefined) return compiled.replay(match(input), argumentAt);

  const req = input as InternalReq;
  const values = table.tree.walk(req[0], text, text.length);
  const candidates = table.tree.leaf.candidates as readonly Route[];
  const closer = links.length - 1;
  let tried = -1;
  for (const route of candidates) {
    const { index, pattern } = route;
    if (index === tried || index === closer) continue;
    const link = links[index] as Link;
    const path = (pattern as readonly unknown[] | undefined)?.[1];
    if (values !== undefined && tried < 0 && path instanceof Parts && link.kinds.length === 2) {
      const { handler } = route.actionFrom(argumentAt);
      return handler(path.select(req[1], values) ? values : req, req);
    }
    tried = index;
    const result = call(call(match(req), link.name, argumentsOf(link, argumentAt)), "otherwise", [miss]);
    if (result !== MISSED) return result;
  }
  const last = links[closer] as Link;
  return call(match(req), last.name, argumentsOf(last, argumentAt));
};
