import type { Part } from "../../../pattern/part.js";
import type { Guard } from "./guard.js";
import type { TextPattern } from "./text-pattern.js";

/** Which methods and paths a case takes. */
export type Pattern =
  | { readonly kind: "route"; readonly method: Pattern; readonly path: Pattern }
  | { readonly kind: "methods"; readonly names: readonly string[] }
  /** The methods that an expression matches whole. */
  | { readonly kind: "method-like"; readonly shape: RegExp }
  | { readonly kind: "path"; readonly parts: readonly Part[] }
  | { readonly kind: "all" | "some"; readonly items: readonly Pattern[] }
  | { readonly kind: "not"; readonly inner: Pattern }
  | TextPattern
  /** It may take any requests, or none. */
  | { readonly kind: "unknown" };

export const EVERYTHING: Pattern = { kind: "all", items: [] };
export const NOTHING: Pattern = { kind: "some", items: [] };
export const UNKNOWN: Pattern = { kind: "unknown" };

export type Handler<At> =
  /** Its answer ends the request. It `refuses` if that is always an error status. */
  | {
      readonly kind: "final";
      refuses(): boolean;
      /** Whether it is proved to refuse no request. */
      neverRefuses?(): boolean;
    }
  /** `unmatched` lets a `merge` try its next router, and `unsure` may. */
  | { readonly kind: "unmatched" | "unsure" }
  /** It hands the request to other routes: through `mount`, which `consumes` segments, or as it is. */
  | {
      readonly kind: "routes";
      readonly routes: Routes<At>;
      readonly consumes: boolean;
      /** Set where no code runs on the way to their cases: no middleware, and no check. */
      readonly direct?: boolean;
    };

/** `At` tells where a case is written. Cases from the same piece of source have the same one. */
export interface Case<At> {
  readonly at: At;
  /** Its alternatives. */
  readonly patterns: readonly Pattern[];
  readonly guard: Guard | undefined;
  readonly handler: Handler<At>;
  /** Set for what takes requests but is not written as a case: `.otherwise`, or cases out of sight. */
  readonly implicit?: true;
  /** How messages name an implicit case that is no `.otherwise`. */
  readonly title?: string;
  /** The condition under which it exists, where it is added under one. */
  readonly when?: Pattern;
  /** A mistake in how it is written, as a message. */
  readonly flaw?: string;
  /** What could not be read of its patterns, as the start of a message. */
  readonly unread?: string;
  /** What to write so that it can be read. */
  readonly advice?: string;
}

export interface Table<At> {
  readonly kind: "table";
  readonly cases: readonly Case<At>[];
  readonly order: "written" | "specific";
  /** Where it ends with a call that throws on a miss. */
  readonly throwsAt?: At;
}

export type Routes<At> = Table<At> | { readonly kind: "merge"; readonly members: readonly Routes<At>[] };

/** These routes and all that they hand requests to, outer ones first. */
export const routesIn = <At>(routes: Routes<At>): Set<Routes<At>> => {
  const all = new Set([routes]);
  for (const each of all) {
    if (each.kind === "merge") for (const member of each.members) all.add(member);
    else each.cases.forEach(({ handler }) => void (handler.kind === "routes" && all.add(handler.routes)));
  }
  return all;
};

export const tablesIn = <At>(routes: Routes<At>): Table<At>[] =>
  [...routesIn(routes)].filter((each) => each.kind === "table");
