import { capture, type Values } from "./extract.js";
import type { Param, Segment } from "./part.js";
import { splitSegment } from "./split.js";

function take(this: Segment, text: string, values: Values): boolean {
  const found = splitSegment(this.pieces, text);
  if (!found) return false;
  const params = this.pieces.filter((piece) => typeof piece !== "string");
  for (const [at, { name }] of params.entries()) capture(values, name, found[at]);
  return true;
}

export const segmentOf = (pieces: readonly (string | Param)[]): Segment => ({
  kind: "segment",
  pieces,
  take,
});
