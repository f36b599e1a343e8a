import type { FilterDescription } from "../../../pattern/guard.js";
import type { Part } from "../../../pattern/part.js";

/** Which methods and paths a case takes. */
export type Pattern =
  | { readonly kind: "route"; readonly method: Pattern; readonly path: Pattern }
  | { readonly kind: "methods"; readonly names: readonly string[] }
  /** The methods that an expression matches whole. */
  | { readonly kind: "method-like"; readonly shape: RegExp }
  | { readonly kind: "path"; readonly parts: readonly Part[] }
  | { readonly kind: "all" | "some"; readonly items: readonly Pattern[] }
  | { readonly kind: "not"; readonly inner: Pattern }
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
  | { readonly kind: "routes"; readonly routes: Routes<At>; readonly consumes: boolean };

/** `At` tells where a case is written. Cases from the same piece of source have the same one. */
export interface Case<At> {
  readonly at: At;
  /** Its alternatives. */
  readonly patterns: readonly Pattern[];
  readonly guard: FilterDescription | undefined;
  readonly handler: Handler<At>;
  /** Set for what takes requests but is not written as a case: `.otherwise`, or cases out of sight. */
  readonly implicit?: true;
  /** Set where its handler may pass a request on to the next case, as with `next()`. It then hides nothing. */
  readonly mayPassOn?: boolean;
  /** A mistake in how it is written, as a message. */
  readonly flaw?: string;
  /** What could not be read of its patterns, as the start of a message. */
  readonly unread?: string;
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
    else for (const { handler } of each.cases) if (handler.kind === "routes") all.add(handler.routes);
  }
  return all;
};

export const tablesIn = <At>(routes: Routes<At>): Table<At>[] =>
  [...routesIn(routes)].filter((each) => each.kind === "table");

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
