import { P } from "ts-pattern";
import { extract } from "../../../pattern/extract.js";
import { STANDARD_METHODS } from "../../../pattern/method.js";
import { capturesOf, type Part, type SegmentPart } from "../../../pattern/part.js";
import { Parts } from "../../../pattern/path.js";
import { showPath } from "../../../pattern/show.js";
import { compareSpecificity } from "../../../pattern/specificity.js";
import { ANYTHING, isPair } from "../read-pattern.js";
import type { Table } from "../table.js";
import { type Entry, methodsOf, showEntry } from "../tree/entry.js";
import { entriesAlong } from "../tree/node.js";
import type { Conflict } from "../types.js";
import { likelySharedSegments } from "./shared-segments.js";

const isRankable = (pattern: unknown): boolean =>
  pattern === ANYTHING ||
  (isPair(pattern) && methodsOf(pattern[0]) !== null && (pattern[1] instanceof Parts || pattern[1] === P._));

const compareEntries = (a: Entry, b: Entry): number =>
  Number(a.pattern === ANYTHING) - Number(b.pattern === ANYTHING) || compareSpecificity(a, b);

/** Entries from the most specific to the least. The result does not depend on the order they come in. */
export const bySpecificity = (entries: readonly Entry[]): Entry[] => {
  const foreign = entries.find(({ pattern }) => !isRankable(pattern));
  if (foreign) {
    throw new TypeError(
      `An order-free table cannot rank case ${foreign.index + 1}: it takes [method, path(...)] and P._. ` +
        'For several methods, write method("GET", "PUT")',
    );
  }
  const byText = (a: Entry, b: Entry): number => (showPath(a.parts) < showPath(b.parts) ? -1 : 1);
  return [...entries].sort((a, b) => compareEntries(a, b) || byText(a, b));
};

const unnamed = (part: SegmentPart): string =>
  typeof part === "string"
    ? part
    : part.kind === "param"
      ? showPath([{ ...part, name: "" }])
      : part.pieces.map(unnamed).join("");

/** The text of a segment that two parts of one rank share, if one is found. */
const sharedSegment = (a: Part, b: Part): string | undefined => {
  if (typeof a === "object" && a.kind === "rest") return a.nonEmpty ? "/x" : "";
  const [left, right] = [a, b] as [SegmentPart, SegmentPart];
  for (const text of likelySharedSegments(left, right)) {
    if (!/^\.\.?$/.test(text) && extract([a], [text]) && extract([b], [text]))
      return `/${encodeURIComponent(text)}`;
  }
  // Parts that read the same, such as two custom params, cannot be told apart even without a sample.
  return capturesOf([a]).length > 0 && unnamed(left) === unnamed(right) ? showPath([a]) : undefined;
};

const conflictOf = (a: Entry, b: Entry): Conflict | undefined => {
  const method = (a.methods ?? STANDARD_METHODS).find((name) => b.methods?.includes(name) ?? true);
  if (method === undefined || compareEntries(a, b) !== 0) return undefined;
  const segments = a.parts.map((part, at) => sharedSegment(part, b.parts[at] as Part));
  if (segments.includes(undefined)) return undefined;
  const path = segments.join("") || "/";
  const message = `${showEntry(a)} and ${showEntry(b)} are equally specific, and both take ${method} ${path}`;
  return { cases: [a.index, b.index], example: { method, path }, message };
};

/** The pairs that tie among the first `cases`. The handler of `otherwise` stands after those. */
export const conflictsIn = (table: Table, cases: number): Conflict[] =>
  table.routes
    .flatMap((route) =>
      entriesAlong(table.outline, route.parts).flatMap((entry) =>
        entry.index > route.index && entry.index < cases ? (conflictOf(route, entry) ?? []) : [],
      ),
    )
    .sort((a, b) => a.cases[0] - b.cases[0] || a.cases[1] - b.cases[1]);
