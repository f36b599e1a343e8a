import { Undecidable } from "../../analysis/automata/budget.js";
import { ofRegex } from "../../analysis/automata/language.js";
import { type PathHints, PathLanguage } from "../../analysis/requests/path-language.js";
import type { Conditions } from "./interpreter/facts.js";

/** The paths that a route takes: those of each language whose conditions hold. */
export type Paths = readonly { readonly when: Conditions; readonly language: PathLanguage }[];

export const NO_HINTS: PathHints = { outline: { segments: [], open: true }, sample: "/x0x" };

/** The hints for a path in the syntax that the frameworks share: literal segments, and `:name`. */
export const hintsOf = (path: string, open: boolean): PathHints => {
  if (path.includes("|")) return NO_HINTS;
  const written = path.split("/").filter(Boolean);
  const unusual = written.findIndex((segment) => !/^(?::\w+|[\w.~@%,;=-]+)$/.test(segment));
  const segments = (unusual < 0 ? written : written.slice(0, unusual)).map((segment) =>
    segment.startsWith(":") ? undefined : segment.toLowerCase(),
  );
  const sample = path
    .replace(/:\w+(?:\([^)]*\)|\{[^/}][^}]*\})?\??/g, "7007")
    .replace(/\*\w*/g, "x0x/x0x")
    .replace(/[{}]/g, "");
  return { outline: { segments, open: open || unusual >= 0 }, sample: sample.replace(/^\/?/, "/") };
};

/**
 * The paths that an expression matches whole. One that is partly the user's might backtrack for long, so
 * it is never run. @returns the reason where it cannot be decided.
 */
export const languageOf = (shape: RegExp, hints: PathHints, trusted: boolean): PathLanguage | string => {
  const whole = new RegExp(`^(?:${shape.source})$`, shape.flags);
  const language = new PathLanguage(
    () => ofRegex(shape).dfa,
    hints,
    trusted ? (text) => whole.test(text) : undefined,
  );
  try {
    return trusted || language.dfa.length > 0 ? language : "matches nothing";
  } catch (error) {
    if (error instanceof Undecidable) return error.message;
    throw error;
  }
};
