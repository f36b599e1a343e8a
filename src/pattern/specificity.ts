import type { CodecType } from "./codec.js";
import type { Part } from "./part.js";

/** A case as `router({ order: "specific" })` ranks it. `methods` is `undefined` for every method. */
export interface Ranked {
  readonly methods: readonly string[] | undefined;
  readonly parts: readonly Part[];
}

/** Narrow kinds first. A kind that contains another stands after it. */
const KINDS: readonly (CodecType | "segment")[] = [
  "oneOf",
  "boolean",
  "uuid",
  "date",
  "int",
  "bigint",
  "number",
  "segment",
  "regex",
  "custom",
  "stem",
  "string",
];

const rankOf = (part: Part | undefined): number => {
  // The end of a path is as exact as a literal: it beats a rest that takes nothing.
  if (part === undefined) return -2;
  if (typeof part === "string") return -1;
  if (part.kind === "rest") return KINDS.length + (part.nonEmpty ? 0 : part.joined ? 1 : 2);
  if (part.kind === "param") return KINDS.indexOf(part.codec.type);
  // Among mixed segments, more literal text is more specific.
  const literal = part.pieces.reduce((sum, piece) => sum + (typeof piece === "string" ? piece.length : 0), 0);
  return KINDS.indexOf("segment") + 1 / (literal + 2);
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
  const breadth = ({ methods }: Ranked): number =>
    methods ? new Set(methods).size : Number.MAX_SAFE_INTEGER;
  return breadth(a) - breadth(b);
};
