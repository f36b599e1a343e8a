import type { Cover } from "./cover.js";
import type { Example } from "./example.js";
import type { Table } from "./model.js";
import type { Slot } from "./slot.js";

/** What the analysis has to say, before it is put into words. */
export type Finding<At> =
  | {
      readonly kind: "unreachable";
      /** The dead patterns of one case, at the first place where it is used. */
      readonly slots: readonly Slot<At>[];
      /** For each place where the case is used; `undefined` where its mount lets in nothing that it matches. */
      readonly covers: readonly (Cover<At> | undefined)[];
      readonly mounts: readonly Slot<At>[];
    }
  /** Its pattern matches nothing, its guard passes nothing, or its source has a flaw. */
  | { readonly kind: "empty" | "contradictory" | "flawed"; readonly slot: Slot<At> }
  | { readonly kind: "unanalyzed"; readonly slot: Slot<At>; readonly reason: string }
  | {
      /** `other` ties with it, shares requests with it, or serves what its auth guard refuses. */
      readonly kind: "tie" | "overlap" | "falls-through";
      readonly slot: Slot<At>;
      readonly other: Slot<At>;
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
