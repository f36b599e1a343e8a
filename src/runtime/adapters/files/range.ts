import parseRange from "range-parser";
import type { Answer } from "../../http/reply/answer.js";
import type { Req } from "../../http/request/req.js";

/** The first and the last byte. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** The one range that a request asks of `whole`, "unsatisfiable", or `undefined` where it gets everything. */
export const rangeOf = (req: Req, whole: Answer, size: number): Span | "unsatisfiable" | undefined => {
  const range = req.header("range");
  if (req.method !== "GET" || size === 0 || !range || !/^bytes=/i.test(range)) return undefined;
  const version = req.header("if-range");
  if (version && version !== whole.header("etag") && version !== whole.header("last-modified"))
    return undefined;
  // A suffix longer than the file means all of it, which the parser would call unsatisfiable.
  const clamped = range.replace(/([=,][ \t]*-)([0-9]+)/g, (_, lead, last) => lead + Math.min(last, size));
  const spans = parseRange(size, clamped, { combine: true });
  if (spans === -1) return "unsatisfiable";
  return spans === -2 || spans.length > 1 ? undefined : spans[0];
};
