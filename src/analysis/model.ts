import type { FilterDescription } from "../pattern/guard.js";
import type { Part } from "../pattern/part.js";

/** Which methods and paths a case takes. */
export type Pattern =
  | { readonly kind: "methods"; readonly names: readonly string[] }
  /** The methods that an expression matches whole. */
  | { readonly kind: "method-like"; readonly shape: RegExp }
  | { readonly kind: "path"; readonly parts: readonly Part[] }
  | { readonly kind: "all" | "some"; readonly items: readonly Pattern[] }
  | { readonly kind: "not"; readonly inner: Pattern }
  /** It may take any requests, or none. */
  | { readonly kind: "unknown" };

export const EVERYTHING: Pattern = { kind: "all", items: [] };
export const UNKNOWN: Pattern = { kind: "unknown" };

export type Handler<At> =
  /**
   * `serves` and `refuses` (with an error status) are final. `unmatched` lets a `merge` try its next
   * router, and `unsure` may.
   */
  | { readonly kind: "serves" | "refuses" | "unmatched" | "unsure" }
  | { readonly kind: "mount"; readonly routes: Routes<At> };

/** `At` tells where a case is written. Cases from the same piece of source have the same one. */
export interface Case<At> {
  readonly at: At;
  /** Its alternatives. */
  readonly patterns: readonly Pattern[];
  readonly guard: FilterDescription | undefined;
  readonly handler: Handler<At>;
  /** Set for what takes requests but is not written as a case: `.otherwise`, or routes that are unknown. */
  readonly implicit?: true;
}

export interface Table<At> {
  readonly kind: "table";
  readonly cases: readonly Case<At>[];
  readonly order: "written" | "specific";
  /** Where it ends with a call that throws on a miss. */
  readonly throwsAt?: At;
}

export type Routes<At> = Table<At> | { readonly kind: "merge"; readonly members: readonly Routes<At>[] };

/** Every table in these routes, outer ones first. */
export const tablesIn = <At>(routes: Routes<At>): Table<At>[] => {
  const all = new Set([routes]);
  for (const each of all) {
    if (each.kind === "merge") for (const member of each.members) all.add(member);
    else for (const { handler } of each.cases) if (handler.kind === "mount") all.add(handler.routes);
  }
  return [...all].filter((each) => each.kind === "table");
};

/** Whether a guard, or any filter in it, is of one of these kinds. */
export const involves = (
  guard: FilterDescription | undefined,
  ...kinds: FilterDescription["kind"][]
): boolean => {
  if (!guard) return false;
  if (kinds.includes(guard.kind)) return true;
  if ("inner" in guard) return involves(guard.inner, ...kinds);
  return "left" in guard && (involves(guard.left, ...kinds) || involves(guard.right, ...kinds));
};
