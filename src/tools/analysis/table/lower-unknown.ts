import type { Part } from "../../../pattern/part.js";
import { type Field, flag, freshFlag, PATH } from "../requests/field.js";
import { and, type Formula, first } from "../requests/formula.js";

/** A pattern that cannot be read. Two with the same `key` take the same requests. */
export interface UnknownPattern {
  readonly kind: "unknown";
  readonly key?: string;
  /** Set where `key` stands for the start of the path: the parts that follow it. */
  readonly after?: readonly Part[];
}

const remainders = new Map<string, Field>();

/** The segments that an unknown start of the path leaves, of which nothing else is known. */
const remainderAfter = (start: string): Field => {
  if (!remainders.has(start)) remainders.set(start, { ...PATH, id: freshFlag().id, place: "opaque" });
  return remainders.get(start) as Field;
};

/** The requests that it takes, once mounts have taken `skipped` segments. `lowerParts` tests a list of segments. */
export const lowerUnknown = (
  { key, after }: UnknownPattern,
  skipped: number,
  lowerParts: (parts: readonly Part[], field: Field) => Formula,
): Formula => {
  if (key === undefined) return first(freshFlag());
  if (!after) return first(flag("opaque", `if ${key}`));
  const start = `${skipped} ${key}`;
  return and(first(flag("opaque", `starts ${start}`)), lowerParts(after, remainderAfter(start)));
};
