import { coverOf, takersOf } from "./cover.js";
import type { Finding } from "./finding.js";
import type { Formula } from "./formula.js";
import { EVERYTHING } from "./model.js";
import { hasPlainRequest } from "./probe.js";
import { isCovered } from "./search.js";
import type { Slot } from "./slot.js";
import type { Rival } from "./walk.js";

/** A slot that no request reaches, with its rivals; none where its mount lets in nothing that it matches. */
interface Dead<At> {
  readonly slot: Slot<At>;
  readonly rivals: readonly Rival<At>[] | undefined;
}

const isEmpty = (wanted: Formula): boolean =>
  !hasPlainRequest(wanted, []) && isCovered({ wanted, emptySegments: true });

/** The types demand a last `P._`, so it must stay while even a doubled slash could reach it. */
const isFallback = <At>(slot: Slot<At>): boolean => slot.pattern === EVERYTHING && !slot.case.guard;

/** Collects what each slot can be reached by. A case is dead only if it is so wherever it is used. */
export class Reachability<At> {
  readonly #dead = new Map<At, Dead<At>[]>();
  readonly #alive = new Map<At, Set<number>>();

  /** Takes a slot for reachable, where that cannot be decided. */
  spare({ case: { at }, alternative }: Slot<At>): void {
    this.#alive.set(at, (this.#alive.get(at) ?? new Set<number>()).add(alternative));
  }

  /** Gives the finding for a slot that could match nothing even if it stood alone. @throws Undecidable */
  judge(slot: Slot<At>, earlier: readonly Rival<At>[]): Finding<At> | undefined {
    const { own, outcome, takes, table } = slot;
    const fallback = isFallback(slot);
    const rivals = fallback ? earlier.filter((rival) => rival.slot.table === table) : earlier;
    if (isEmpty(own)) return { kind: "empty", slot };
    if (isEmpty(outcome.passes)) return { kind: "contradictory", slot };
    const reached = hasPlainRequest(
      takes,
      rivals.map((rival) => rival.takes),
    );
    // Latest first: broad cases come last, and one of them ends the search at once.
    const takers = reached ? undefined : takersOf(takes, rivals.toReversed(), fallback);
    if (!takers || (fallback && takers.length === 0)) this.spare(slot);
    else {
      const excluded = takers.length === 0;
      if (excluded && !slot.setting.mount) return { kind: "empty", slot };
      const dead = { slot, rivals: excluded ? undefined : rivals };
      if (!this.#dead.get(slot.case.at)?.push(dead)) this.#dead.set(slot.case.at, [dead]);
    }
    return undefined;
  }

  findings(): Finding<At>[] {
    return [...this.#dead].flatMap(([at, all]): Finding<At>[] => {
      const dead = all.filter(({ slot }) => !this.#alive.get(at)?.has(slot.alternative));
      const alternatives = [...new Set(dead.map(({ slot }) => slot.alternative))];
      if (alternatives.length === dead[0]?.slot.case.patterns.length) return [findingOf(dead)];
      return alternatives.map((index) => findingOf(dead.filter(({ slot }) => slot.alternative === index)));
    });
  }
}

const findingOf = <At>(dead: readonly Dead<At>[]): Finding<At> => {
  const places: Dead<At>[][] = [];
  for (const each of dead) {
    const same = places.find(
      ([first]) => first?.slot.setting === each.slot.setting && first.slot.case === each.slot.case,
    );
    if (!same?.push(each)) places.push([each]);
  }
  const covers = places.map((place) => {
    const slots = place.map(({ slot }) => slot);
    const rivals = [...new Set(place.flatMap((each) => each.rivals ?? []))]
      .filter((rival) => !slots.includes(rival.slot))
      .sort((a, b) => a.order - b.order);
    return rivals.length > 0 ? coverOf(slots, rivals, slots.some(isFallback)) : undefined;
  });
  const mounts = dead.flatMap(({ slot, rivals }) => (rivals ? [] : (slot.setting.mount ?? [])));
  return { kind: "unreachable", slots: (places[0] ?? []).map(({ slot }) => slot), covers, mounts };
};
