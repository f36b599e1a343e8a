import { capturesOf, POSITIONAL } from "../../../pattern/part.js";
import { showPath } from "../../../pattern/show.js";
import { EVERYTHING, type Pattern } from "./model.js";
import { numberOf } from "./user-code.js";

/** The same text for two patterns only if, on any path that both match, they give the same values of these names. */
export const valuesOf = (pattern: Pattern, names?: readonly string[]): string => {
  const path = pattern.kind === "route" ? pattern.path : pattern;
  const plainMethod =
    pattern.kind !== "route" || pattern.method === EVERYTHING || pattern.method.kind === "methods";
  if (!plainMethod || (path !== EVERYTHING && path.kind !== "path")) return `#${numberOf(pattern)}`;
  const given = (path.kind === "path" ? path.parts : []).flatMap((part, at) => {
    const captures = capturesOf([part]);
    if (!captures.some(({ name }) => !names || names.includes(name === POSITIONAL ? "args" : name)))
      return [];
    const isCustom = captures.some((each) => each.kind === "param" && each.codec.type === "custom");
    const joined = typeof part === "object" && part.kind === "rest" && part.joined;
    return [[at, isCustom ? numberOf(pattern) : showPath([part]), joined]];
  });
  return JSON.stringify(given);
};
