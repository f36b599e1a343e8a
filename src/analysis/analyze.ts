import { Undecidable } from "./budget.js";
import { missIn } from "./exhaustive.js";
import type { Finding } from "./finding.js";
import { keyOf } from "./formula.js";
import type { Routes } from "./model.js";
import { fallsInto, overlapsOf, tieOf } from "./pairs.js";
import { Reachability } from "./reachability.js";
import { type Slot, slotOf } from "./slot.js";
import { type Rival, type Visitor, walk } from "./walk.js";

const keysOfCase = <At>(slot: Slot<At>): string =>
  String(
    slot.case.patterns.map((pattern) => keyOf(slotOf({ ...slot, pattern }, slot.table, slot.setting).takes)),
  );

/** A case with several patterns must repeat whole: one that does not may need them all to cover a later case. */
const isRepeatOf = <At>(rival: Rival<At>, slot: Slot<At>): boolean =>
  keyOf(rival.takes) === keyOf(slot.takes) &&
  (slot.case.patterns.length === 1 ||
    (rival.slot.case !== slot.case &&
      rival.slot.table === slot.table &&
      keysOfCase(rival.slot) === keysOfCase(slot)));

/** Everything that is wrong with these applications. A case used in several places may be named for each. */
export const analyze = <At>(roots: readonly Routes<At>[], overlaps = false): Finding<At>[] => {
  const findings: Finding<At>[] = [];
  const reachability = new Reachability<At>();

  const faultOf = (slot: Slot<At>, earlier: readonly Rival<At>[]): Finding<At> | undefined => {
    if (slot.case.flaw) return { kind: "flawed", slot };
    const reason = slot.case.unread ?? slot.doubt;
    if (reason) findings.push({ kind: "unanalyzed", slot, reason });
    try {
      if (slot.table.order === "written") return reachability.judge(slot, earlier);
      // Without the whole pattern its rank is unknown, and so are the cases that come before it.
      if (!slot.case.unread) return tieOf(slot, earlier) ?? reachability.judge(slot, earlier);
    } catch (error) {
      if (!(error instanceof Undecidable)) throw error;
      findings.push({ kind: "unanalyzed", slot, reason: `Its overlap with earlier cases ${error.message}` });
    }
    reachability.spare(slot);
    return undefined;
  };

  const visitor: Visitor<At> = {
    slot(slot, rivals) {
      const earlier = rivals(slot.matches);
      if (!slot.case.implicit) {
        const fault = faultOf(slot, earlier);
        if (fault) {
          findings.push(fault);
          reachability.spare(slot);
        } else if (overlaps) for (const overlap of overlapsOf(slot, earlier)) findings.push(overlap);
      }
      for (const fall of fallsInto(slot, earlier, rivals)) findings.push(fall);
      // Without this, a thousand copies of one case would cost a million comparisons.
      return reachability.isDead(slot) && earlier.some((rival) => isRepeatOf(rival, slot));
    },
    end(table, setting, rivals) {
      const miss = missIn(table, setting, rivals);
      if (miss) findings.push(miss);
    },
  };
  for (const root of roots) walk(root, visitor);
  return [...findings, ...reachability.findings()];
};
