import type { Codec } from "../../../pattern/codec.js";
import { CLIMBS, type Part, type Rest, restOf, type SegmentPart } from "../../../pattern/part.js";
import { Undecidable } from "../automata/budget.js";
import {
  ANY_TEXT,
  inSequence,
  type Language,
  NON_EMPTY,
  ofCodec,
  ofOwnRegex,
  ofRegex,
  ofWord,
  ofWords,
} from "../automata/language.js";
import { type Field, freshFlag, METHOD, PATH } from "../requests/field.js";
import { allOf, and, anyOf, type Formula, first, not, test } from "../requests/formula.js";
import { lowerUnknown } from "./lower-unknown.js";
import type { Pattern } from "./model.js";

/** Told of each expression that cannot be decided, in words: "/(a)\1/ has a back-reference". */
export type Doubt = (reason: string) => void;

/** The texts that something may accept, and whether it accepts all of them. */
export interface Bound {
  readonly language: Language;
  readonly exact: boolean;
}

/** True of any requests, or none. */
export const opaque = (): Formula => first(freshFlag());

const decidable = (language: Language, subject: string, doubt: Doubt): boolean => {
  try {
    return language.dfa.length > 0;
  } catch (error) {
    if (!(error instanceof Undecidable)) throw error;
    doubt(`${subject} ${error.message}`);
    return false;
  }
};

const ANY_SEGMENT: Bound = { language: NON_EMPTY, exact: false };

const SEGMENT: Bound = { language: NON_EMPTY, exact: true };

export const boundOfCodec = (codec: Codec, doubt: Doubt): Bound => {
  if (codec.type === "string") return SEGMENT;
  const language = ofCodec(codec);
  if (codec.type === "regex" && !decidable(language, String(codec.shape), doubt)) return ANY_SEGMENT;
  return { language, exact: codec.type !== "custom" };
};

export const boundOfPart = (part: SegmentPart, doubt: Doubt): Bound => {
  if (typeof part === "string") return { language: part === "" ? ofWords([]) : ofWord(part), exact: true };
  return part.kind === "param" ? boundOfCodec(part.codec, doubt) : boundOfSegment(part, doubt);
};

const boundOfSegment = (part: Extract<SegmentPart, { kind: "segment" }>, doubt: Doubt): Bound => {
  const pieces = part.pieces.map((piece) =>
    typeof piece === "string" ? { language: ofWord(piece), exact: true } : boundOfCodec(piece.codec, doubt),
  );
  const language = inSequence(pieces.map((piece) => piece.language));
  if (!decidable(language, "a segment(...)", doubt)) return ANY_SEGMENT;
  return { language, exact: pieces.every(({ exact }) => exact) };
};

// Joining puts a slash between segments, so the joined text climbs just where one of them does.
const STAYS = ofOwnRegex(new RegExp(`(?![^]*(?:${CLIMBS.source}))[^]*`));

const withRest = (field: Field, heads: readonly Language[], { joined, nonEmpty, name }: Rest): Formula => {
  // The matcher works out, and so checks, only a value that has a name.
  if (!joined || name === undefined) return test(field, heads, ANY_TEXT);
  const staying = test(field, heads, STAYS);
  if (!nonEmpty) return staying;
  return and(staying, not(test(field, heads)), not(test(field, [...heads, ofWord("")])));
};

const lowerPath = (parts: readonly Part[], skipped: number, doubt: Doubt, field = PATH): Formula => {
  const rest = restOf(parts);
  const count = parts.length - (rest ? 1 : 0);
  const heads = Array<Language>(skipped + count).fill(ANY_TEXT);
  let exact = true;
  for (let at = 0; at < count; at++) {
    const bound = boundOfPart(parts[at] as SegmentPart, doubt);
    heads[skipped + at] = bound.language;
    exact &&= bound.exact;
  }
  const shape = rest ? withRest(field, heads, rest) : test(field, heads);
  return exact ? shape : and(shape, opaque());
};

const methods = new WeakMap<Pattern, Formula>();

/** The requests that match a pattern, once mounts have taken `skipped` segments off the path. */
export const lowerPattern = (pattern: Pattern, skipped: number, doubt: Doubt): Formula => {
  switch (pattern.kind) {
    case "route":
      return and(lowerPattern(pattern.method, skipped, doubt), lowerPattern(pattern.path, skipped, doubt));
    case "methods":
      if (!methods.has(pattern)) methods.set(pattern, first(METHOD, ofWords(pattern.names)));
      return methods.get(pattern) as Formula;
    case "method-like": {
      const language = ofRegex(pattern.shape);
      return decidable(language, String(pattern.shape), doubt) ? first(METHOD, language) : opaque();
    }
    case "path":
      return lowerPath(pattern.parts, skipped, doubt);
    case "text":
      return pattern.takes;
    case "all":
      return allOf(pattern.items.map((item) => lowerPattern(item, skipped, doubt)));
    case "some":
      return anyOf(pattern.items.map((item) => lowerPattern(item, skipped, doubt)));
    case "not":
      return not(lowerPattern(pattern.inner, skipped, doubt));
    case "unknown":
      return lowerUnknown(pattern, skipped, (parts, field) => lowerPath(parts, 0, doubt, field));
  }
};
