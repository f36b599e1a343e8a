import { Undecidable } from "../automata/budget.js";
import { keyOf } from "../requests/formula.js";
import type { Routes } from "../table/model.js";
import { type Placement, placementOf } from "../table/placement.js";
import { type Earlier, type Visitor, walk } from "../table/walk.js";
import { missIn } from "./exhaustive.js";
import { fallsInto } from "./fall-through.js";
import type { Finding } from "./finding.js";
import { overlapsOf, tieOf } from "./pairs.js";
import { Reachability } from "./reachability.js";
import { shadowsOver } from "./shadow.js";

const keysOfCase = <At>(placement: Placement<At>): string =>
  String(
    placement.case.patterns.map((pattern) =>
      keyOf(placementOf({ ...placement, pattern }, placement.table, placement.context).takes),
    ),
  );

/** A case with several patterns must repeat whole: one that does not may need them all to cover a later case. */
const isRepeatOf = <At>(other: Earlier<At>, placement: Placement<At>): boolean =>
  keyOf(other.takes) === keyOf(placement.takes) &&
  (placement.case.patterns.length === 1 ||
    (other.placement.case !== placement.case &&
      other.placement.table === placement.table &&
      keysOfCase(other.placement) === keysOfCase(placement)));

const isGuarded = <At>({ placement }: Earlier<At>): boolean =>
  placement.case.guard !== undefined || placement.context.guarded;

/** Everything that is wrong with these applications. A case used in several places may be named for each. */
export const analyze = <At>(roots: readonly Routes<At>[], overlaps = false): Finding<At>[] => {
  const findings: Finding<At>[] = [];
  const reachability = new Reachability<At>();

  const faultOf = (placement: Placement<At>, earlier: readonly Earlier<At>[]): Finding<At> | undefined => {
    if (placement.case.flaw) return { kind: "flawed", placement };
    const reason = placement.case.unread ?? placement.doubt;
    if (reason) findings.push({ kind: "unanalyzed", placement, reason });
    try {
      if (placement.table.order === "written") return reachability.judge(placement, earlier);
      // Without the whole pattern its rank is unknown, and so are the cases that come before it.
      if (!placement.case.unread) return tieOf(placement, earlier) ?? reachability.judge(placement, earlier);
    } catch (error) {
      if (!(error instanceof Undecidable)) throw error;
      findings.push({
        kind: "unanalyzed",
        placement,
        reason: `Its overlap with earlier cases ${error.message}`,
      });
    }
    reachability.spare(placement);
    return undefined;
  };

  const shadowed = new Set<Placement<At> | undefined>();

  const noteShadows = (placement: Placement<At>, earlier: readonly Earlier<At>[]): void => {
    // The report on a mount stands for all the cases in it.
    const told = shadowed.has(placement.context.mount);
    const found = shadowsOver(placement, earlier).filter(({ kind }) => !told || kind !== "shadowed");
    if (told || found.some(({ kind }) => kind === "shadowed")) shadowed.add(placement);
    findings.push(...found);
  };

  const visitor: Visitor<At> = {
    placement(placement, earlier, findEarlier) {
      // Most cases of most tables have no guard near them, and are spared the rules on guards.
      const guarded = earlier.some(isGuarded);
      if (!placement.case.implicit) {
        const fault = faultOf(placement, earlier);
        if (fault) {
          findings.push(fault);
          reachability.spare(placement);
        } else {
          if (overlaps) for (const overlap of overlapsOf(placement, earlier)) findings.push(overlap);
          if (guarded && !reachability.isDead(placement)) noteShadows(placement, earlier);
        }
      }
      if (guarded) for (const fall of fallsInto(placement, earlier, findEarlier)) findings.push(fall);
      // Without this, a thousand copies of one case would cost a million comparisons.
      return reachability.isDead(placement) && earlier.some((other) => isRepeatOf(other, placement));
    },
    end(table, context, findEarlier) {
      const miss = missIn(table, context, findEarlier);
      if (miss) findings.push(miss);
    },
  };
  for (const root of roots) walk(root, visitor);
  return [...findings, ...reachability.findings()];
};
