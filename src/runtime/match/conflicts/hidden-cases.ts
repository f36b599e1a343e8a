import type { Codec } from "../../../pattern/codec.js";
import { extract } from "../../../pattern/extract.js";
import { capturesOf, type Part, restOf, type SegmentPart } from "../../../pattern/part.js";
import type { Route } from "../route.js";
import type { Table } from "../table.js";
import { showEntry } from "../tree/entry.js";
import { entriesAlong } from "../tree/node.js";

const NUMERIC = ["int", "number", "bigint"];

const sameCodec = (a: Codec, b: Codec): boolean =>
  a === b ||
  (a.type === b.type &&
    a.type !== "custom" &&
    `${a.shape}` === `${b.shape}` &&
    `${a.values}` === `${b.values}`);

/** Whether `wide` evidently takes every segment that `narrow` does. */
const partCovers = (wide: SegmentPart, narrow: Part | undefined): boolean => {
  if (narrow === undefined || (typeof narrow === "object" && narrow.kind === "rest")) return false;
  if (typeof narrow === "string") return extract([wide], [narrow]) !== undefined;
  if (narrow.kind === "param" && narrow.codec.values)
    return narrow.codec.values.every((value) => partCovers(wide, value));
  if (typeof wide === "string") return false;
  if (wide.kind === "param") {
    if (wide.codec.type === "string") return true;
    if (narrow.kind !== "param") return false;
    return (
      sameCodec(wide.codec, narrow.codec) ||
      (narrow.codec.type === "int" && NUMERIC.includes(wide.codec.type))
    );
  }
  return (
    narrow.kind === "segment" &&
    wide.pieces.length === narrow.pieces.length &&
    wide.pieces.every((piece, at) => {
      const other = narrow.pieces[at] as SegmentPart;
      return typeof piece === "string" || typeof other === "string"
        ? piece === other
        : partCovers(piece, other);
    })
  );
};

const covers = (wide: Route, narrow: Route): boolean => {
  if (wide.methods && !narrow.methods?.every((name) => wide.methods?.includes(name))) return false;
  if (!restOf(wide.parts) && wide.parts.length !== narrow.parts.length) return false;
  return wide.parts.every((part, at) => {
    if (typeof part === "string" || part.kind !== "rest") return partCovers(part, narrow.parts[at]);
    if (!part.joined) return true;
    // A joined rest refuses some text, so it hides only literals that it takes, and its own like.
    const remaining = narrow.parts.slice(at);
    if (remaining.every((other) => typeof other === "string"))
      return extract([part], remaining) !== undefined;
    const [other] = capturesOf(remaining);
    return (
      other === remaining[0] && other?.kind === "rest" && other.joined && (other.nonEmpty || !part.nonEmpty)
    );
  });
};

/** @throws Error for a case that one earlier, unguarded case evidently hides. route-lint finds the others. */
export const checkNoneHidden = (table: Table, cases: number): void => {
  const byCase: Route[][] = Array.from({ length: cases }, () => []);
  for (const route of table.routes) byCase[route.index]?.push(route);
  for (const routes of byCase) {
    const first = routes[0] as Route;
    for (const entry of entriesAlong(table.outline, first.parts)) {
      if (entry.index >= first.index || (entry as Route).action?.guard) continue;
      const earlier = (byCase[entry.index] as Route[]).filter(({ exact }) => exact);
      if (routes.every((route) => earlier.some((wide) => covers(wide, route)))) {
        throw new Error(
          `router(): ${showEntry(first)} can never run, because ${showEntry(entry)} takes every request that it ` +
            "would. Move it above that case, or remove it",
        );
      }
    }
  }
};
