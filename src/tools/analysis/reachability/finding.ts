import type { Example } from "../requests/example.js";
import type { Table } from "../table/model.js";
import type { Placement } from "../table/placement.js";
import type { Cover } from "./cover.js";

/** A finding on one case that concerns one other, and a request that shows it. */
interface Pair<At> {
  readonly placement: Placement<At>;
  readonly other: Placement<At>;
  readonly example: Example;
}

/** What the analysis has to say, before it is put into words. */
export type Finding<At> =
  | {
      readonly kind: "unreachable";
      /** The dead patterns of one case, at the first place where it is used. */
      readonly placements: readonly Placement<At>[];
      /** For each place where the case is used; `undefined` where its mount lets in nothing that it matches. */
      readonly covers: readonly (Cover<At> | undefined)[];
      readonly mounts: readonly Placement<At>[];
    }
  /** Its pattern matches nothing, its guard passes nothing, or its source has a flaw. */
  | { readonly kind: "empty" | "contradictory" | "flawed"; readonly placement: Placement<At> }
  | { readonly kind: "unanalyzed"; readonly placement: Placement<At>; readonly reason: string }
  /** `other` ties with it, or shares requests with it. */
  | (Pair<At> & { readonly kind: "tie" | "overlap" })
  /** `other` serves what its guard refuses. Unless `sure`, the example also needs a body, or the user's code to refuse. */
  | (Pair<At> & {
      readonly kind: "falls-through";
      readonly cause: "denied" | "malformed";
      readonly sure: boolean;
    })
  /** It is reached only when the guard or the handler of `other` lets go of a request that it is written for. */
  | (Pair<At> & {
      readonly kind: "shadowed";
      readonly cause: "guard" | "handler";
      readonly probablyDead?: boolean;
    })
  /** It seems unreachable behind `other`, but that rests on code which could not be proved to agree. */
  | { readonly kind: "unproved"; readonly placement: Placement<At>; readonly other: Placement<At> }
  | {
      readonly kind: "non-exhaustive";
      readonly table: Table<At>;
      readonly at: At;
      readonly example: Example;
      /** Unset where the miss needs the user's code to refuse the request. */
      readonly sure: boolean;
    };
