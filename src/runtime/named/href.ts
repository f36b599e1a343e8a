import { REFUSED } from "../../pattern/codec.js";
import { restValue, type Values } from "../../pattern/extract.js";
import { type Param, type Part, POSITIONAL, type Rest } from "../../pattern/part.js";
import { splitSegment } from "../../pattern/split.js";
import type { PathData } from "../../pattern/types.js";
import { cameBack, escaped, spell, Unwritable } from "./spelling.js";
import type { LinkArguments } from "./types.js";

/** A value, and what an error calls it. */
type Given = readonly [label: string, value: unknown];

/** A member of `values`, but not one that every object inherits, such as `constructor`. */
export const valueIn = (values: Values, name: string): unknown =>
  name in Object.prototype && !Object.hasOwn(values, name) ? undefined : values[name];

const checkNoDots = (label: string, segment: string): void => {
  if (segment === "." || segment === "..") {
    throw new Unwritable(label, `makes the segment "${segment}", which clients remove from a URL`);
  }
};

// Unlike a value, a literal keeps the punctuation that a segment may hold: `/@ada`, `/jobs:cancel`.
const escapedLiteral = (literal: string): string => encodeURI(literal).replace(/[?#]/g, encodeURIComponent);

const writeSegment = (pieces: readonly (string | Param)[], take: (name: string) => Given): string => {
  const given: Given[] = [];
  let text = "";
  let written = "";
  for (const piece of pieces) {
    if (typeof piece === "string") {
      text += piece;
      written += escapedLiteral(piece);
      continue;
    }
    const [label, value] = take(piece.name);
    const spelled = spell(label, piece.codec, value);
    given.push([label, value]);
    text += spelled;
    written += escaped(label, spelled);
  }
  if (given[0]) checkNoDots(given[0][0], text);
  else if (/^\.{0,2}$/.test(text)) throw new TypeError(`href: no URL has the segment "${text}"`);
  if (pieces.length > 1) {
    const split = splitSegment(pieces, text);
    const changed = given.find(([, value], at) => !cameBack(value, split?.[at]));
    if (changed) throw new Unwritable(changed[0], "would come back changed: its segment splits another way");
  }
  return written;
};

const writeRest = (rest: Rest, [label, value]: Given, atRoot: boolean): string[] => {
  const segments = rest.joined ? typeof value === "string" && (value ? value.split("/") : []) : value;
  if (!Array.isArray(segments) || segments.some((segment) => typeof segment !== "string")) {
    throw new Unwritable(label, rest.joined ? "must be a string" : "must be a list of strings");
  }
  for (const segment of segments) checkNoDots(label, segment);
  if (restValue(rest, segments) === REFUSED)
    throw new Unwritable(label, value ? 'has a ".." piece' : "is empty");
  if (atRoot && segments[0] === "")
    throw new Unwritable(label, 'would start the URL with "//", naming a host');
  // A reader ignores one trailing slash, so an empty last segment needs another after it.
  return [...segments, ...(segments.at(-1) === "" ? [""] : [])].map((segment) => escaped(label, segment));
};

/** The encoded path from which `parts` take these values. */
export const writePath = (parts: readonly Part[], values: Values): string => {
  let unnamed = 0;
  const take = (name: string): Given =>
    name === POSITIONAL
      ? [`args[${unnamed}]`, (values.args as unknown[] | undefined)?.[unnamed++]]
      : [name, valueIn(values, name)];
  const segments = parts.flatMap((part, at) => {
    if (typeof part === "string" || part.kind === "param") return writeSegment([part], take);
    if (part.kind === "segment") return writeSegment(part.pieces, take);
    return part.name === undefined ? [] : writeRest(part, take(part.name), at === 0);
  });
  return `/${segments.join("/")}`;
};

/**
 * The URL path from which a pattern takes these values, encoded.
 * @throws TypeError for a value that would not come back as it went in: empty, `.`, `..`, or one that its
 * param refuses.
 * @example href(path("cars", param.int("carId")), { carId: 7 }) // "/cars/7"
 */
export function href<Values>(pattern: PathData<Values>, ...values: LinkArguments<NoInfer<Values>>): string;
export function href(pattern: PathData, values?: unknown): string {
  if (pattern?.kind !== "path") throw new TypeError("href() takes a pattern from path() or template()");
  return writePath(pattern.parts, (values ?? {}) as Values);
}
