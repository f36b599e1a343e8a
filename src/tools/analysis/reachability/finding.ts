import type { Example } from "../requests/example.js";
import type { Table } from "../table/model.js";
import type { Placement } from "../table/placement.js";
import type { Cover } from "./cover.js";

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
  | {
      /** `other` ties with it, or shares requests with it. */
      readonly kind: "tie" | "overlap";
      readonly placement: Placement<At>;
      readonly other: Placement<At>;
      readonly example: Example;
    }
  | {
      /** `other` serves what its guard refuses. */
      readonly kind: "falls-through";
      readonly placement: Placement<At>;
      readonly other: Placement<At>;
      readonly cause: "denied" | "malformed";
      readonly example: Example;
      /** Unset where the example also needs something of the user's code, or a body. */
      readonly sure: boolean;
    }
  | {
      /** It seems unreachable behind `other`, but that rests on code which could not be proved to agree. */
      readonly kind: "unproved";
      readonly placement: Placement<At>;
      readonly other: Placement<At>;
    }
  | {
      /** It is reached only when earlier cases let go of requests that they are written for. */
      readonly kind: "shadowed";
      readonly placement: Placement<At>;
      /** The earlier case that would take the example. */
      readonly other: Placement<At>;
      /** What lets the request go: the guard of `other`, or its handler. */
      readonly cause: "guard" | "handler";
      readonly example: Example;
    }
  | {
      readonly kind: "non-exhaustive";
      readonly table: Table<At>;
      readonly at: At;
      readonly example: Example;
      /** Unset where the miss needs the user's code to refuse the request. */
      readonly sure: boolean;
    };
