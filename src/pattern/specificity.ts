import { codecs } from "./codec.js";
import type { Part } from "./part.js";

/** A case as `router({ order: "specific" })` ranks it. `methods` is `undefined` for every method. */
export interface Ranked {
  readonly methods: readonly string[] | undefined;
  readonly parts: readonly Part[];
}

/** Narrow kinds first. A kind that contains another stands after it. */
const KINDS: readonly string[] = /* @__PURE__ */ (() => [
  "oneOf",
  ...Object.keys(codecs).flatMap((type) => (type === "stem" ? ["segment", "regex", "custom", type] : type)),
])();

const rankOf = (part: Part | undefined): number => {
  // The end of a path is as exact as a literal: it beats a rest that takes nothing.
  if (part === undefined) return -2;
  if (typeof part === "string") return -1;
  if (part.kind === "rest") return KINDS.length + (part.nonEmpty ? 0 : part.joined ? 1 : 2);
  if (part.kind === "param") return KINDS.indexOf(part.codec.type);
  const params = part.pieces.filter((piece) => typeof piece !== "string");
  const literal = part.pieces.reduce((sum, piece) => sum + (typeof piece === "string" ? piece.length : 0), 0);
  if (params.length === 0) return -1;
  if (params.length === 1 && literal === 0) return rankOf(params[0]);
  // Among mixed segments, more literal text is more specific, and after that narrower params.
  const width = params.reduce((sum, param) => sum + rankOf(param), 0) / params.length;
  return KINDS.indexOf("segment") + 1 / (literal + 2 - width / (2 * KINDS.length));
};

/** GET counts as one method although it takes HEAD, so HEAD alone counts as less. */
const breadth = ({ methods }: Ranked): number => {
  if (!methods) return Number.MAX_SAFE_INTEGER;
  const names = new Set(methods);
  return names.size - (names.has("HEAD") ? (names.has("GET") ? 1 : 0.5) : 0);
};

/**
 * Negative where `a` is the more specific: by the first segment that differs in rank, then by the number
 * of methods. Two cases that compare as 0 and share a request tie.
 */
export const compareSpecificity = (a: Ranked, b: Ranked): number => {
  for (let index = 0; index < Math.max(a.parts.length, b.parts.length); index++) {
    const order = rankOf(a.parts[index]) - rankOf(b.parts[index]);
    if (order !== 0) return order;
  }
  return breadth(a) - breadth(b);
};
