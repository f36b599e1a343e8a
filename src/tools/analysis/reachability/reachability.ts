import { METHOD, PATH } from "../requests/field.js";
import { type Formula, holds } from "../requests/formula.js";
import { hasPlainRequest } from "../requests/probe.js";
import { isCovered } from "../requests/solver.js";
import { EVERYTHING } from "../table/model.js";
import { type Placement, placementOf, ROOT } from "../table/placement.js";
import type { Earlier } from "../table/walk.js";
import { coverOf, takersOf, takesOf } from "./cover.js";
import type { Finding } from "./finding.js";

/** A placement that no request reaches, with the earlier ones near it; none where its mount lets in nothing that it matches. */
interface Dead<At> {
  readonly placement: Placement<At>;
  readonly earlier: readonly Earlier<At>[] | undefined;
}

const isEmpty = (wanted: Formula): boolean =>
  !hasPlainRequest(wanted, []) && isCovered({ wanted, emptySegments: true });

/** The types demand a last `P._`, so it must stay while its own table leaves it as much as a doubled slash. */
const isNeededFallback = <At>(placement: Placement<At>, earlier: readonly Earlier<At>[]): boolean => {
  if (placement.pattern !== EVERYTHING || placement.case.guard) return false;
  const taken = earlier
    .filter(
      (other) => other.placement.table === placement.table && other.placement.context === placement.context,
    )
    .map(
      (other) =>
        (placement.context.mount ? placementOf(other.placement, placement.table, ROOT) : other.placement)
          .takes,
    );
  const unusual = new Map([
    [METHOD, ["PROPFIND"]],
    [PATH, ["", "x"]],
  ]);
  if (!taken.some((takes) => holds(takes, unusual))) return true;
  return !isCovered({ wanted: true, rivals: taken.reverse(), emptySegments: true });
};

const findingOf = <At>(dead: readonly Dead<At>[]): Finding<At> => {
  const places: Dead<At>[][] = [];
  for (const each of dead) {
    const { context, case: written } = each.placement;
    const same = places.find(
      ([first]) => first?.placement.context === context && first.placement.case === written,
    );
    if (!same?.push(each)) places.push([each]);
  }
  const covers = places.map((place) => {
    const placements = place.map(({ placement }) => placement);
    const earlier = [...new Set(place.flatMap((each) => each.earlier ?? []))]
      .filter((other) => !placements.includes(other.placement))
      .sort((a, b) => a.order - b.order);
    return place.some((each) => each.earlier) ? coverOf(placements, earlier) : undefined;
  });
  const mounts = dead.flatMap(({ placement, earlier }) => (earlier ? [] : (placement.context.mount ?? [])));
  return {
    kind: "unreachable",
    placements: (places[0] ?? []).map(({ placement }) => placement),
    covers,
    mounts,
  };
};

/** Collects what each placement can be reached by. A case is dead only if it is so wherever it is used. */
export class Reachability<At> {
  readonly #dead = new Map<At, Dead<At>[]>();
  readonly #alive = new Map<At, number[]>();

  /** Takes a placement for reachable. */
  spare({ case: { at }, alternative }: Placement<At>): void {
    if (!this.#alive.get(at)?.push(alternative)) this.#alive.set(at, [alternative]);
  }

  /** Gives the finding for a placement that could match nothing even if it stood alone. @throws Undecidable */
  judge(placement: Placement<At>, earlier: readonly Earlier<At>[]): Finding<At> | undefined {
    const { own, outcome, takes } = placement;
    if (placement.case.guard && isEmpty(outcome.passes)) return { kind: "contradictory", placement };
    const reached = isNeededFallback(placement, earlier) || hasPlainRequest(takes, takesOf(earlier));
    if (!reached && isEmpty(own)) return { kind: "empty", placement };
    // Latest first: broad cases come last, and one of them ends the search at once.
    const takers = reached ? undefined : takersOf(takes, earlier.toReversed());
    // Without takers or a mount to blame, what it takes has an empty segment.
    if (!takers || (takers.length === 0 && !placement.context.mount)) this.spare(placement);
    else {
      const dead = { placement, earlier: takers.length > 0 ? earlier : undefined };
      if (!this.#dead.get(placement.case.at)?.push(dead)) this.#dead.set(placement.case.at, [dead]);
    }
    return undefined;
  }

  /** Whether the placement that was judged last turned out dead. */
  isDead(placement: Placement<At>): boolean {
    return this.#dead.get(placement.case.at)?.at(-1)?.placement === placement;
  }

  findings(): Finding<At>[] {
    return [...this.#dead].flatMap(([at, all]): Finding<At>[] => {
      const dead = all.filter(({ placement }) => !this.#alive.get(at)?.includes(placement.alternative));
      const alternatives = [...new Set(dead.map(({ placement }) => placement.alternative))];
      if (alternatives.length === dead[0]?.placement.case.patterns.length) return [findingOf(dead)];
      return alternatives.map((index) =>
        findingOf(dead.filter(({ placement }) => placement.alternative === index)),
      );
    });
  }
}
