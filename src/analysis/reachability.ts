import { coverOf, takersOf } from "./cover.js";
import { METHOD, PATH } from "./field.js";
import type { Finding } from "./finding.js";
import { type Formula, holds } from "./formula.js";
import { EVERYTHING } from "./model.js";
import { hasPlainRequest } from "./probe.js";
import { isCovered } from "./search.js";
import { ROOT, type Slot, slotOf } from "./slot.js";
import type { Rival } from "./walk.js";

/** A slot that no request reaches, with its rivals; none where its mount lets in nothing that it matches. */
interface Dead<At> {
  readonly slot: Slot<At>;
  readonly rivals: readonly Rival<At>[] | undefined;
}

const isEmpty = (wanted: Formula): boolean =>
  !hasPlainRequest(wanted, []) && isCovered({ wanted, emptySegments: true });

/** The types demand a last `P._`, so it must stay while its own table leaves it as much as a doubled slash. */
const isNeededFallback = <At>(slot: Slot<At>, earlier: readonly Rival<At>[]): boolean => {
  if (slot.pattern !== EVERYTHING || slot.case.guard) return false;
  const rivals = earlier
    .filter((rival) => rival.slot.table === slot.table && rival.slot.setting === slot.setting)
    .map((rival) => (slot.setting.mount ? slotOf(rival.slot, slot.table, ROOT) : rival.slot).takes);
  const unusual = new Map([
    [METHOD, ["PROPFIND"]],
    [PATH, ["", "x"]],
  ]);
  if (!rivals.some((rival) => holds(rival, unusual))) return true;
  return !isCovered({ wanted: true, rivals: rivals.reverse(), emptySegments: true });
};

const findingOf = <At>(dead: readonly Dead<At>[]): Finding<At> => {
  const places: Dead<At>[][] = [];
  for (const each of dead) {
    const { setting, case: written } = each.slot;
    const same = places.find(([first]) => first?.slot.setting === setting && first.slot.case === written);
    if (!same?.push(each)) places.push([each]);
  }
  const covers = places.map((place) => {
    const slots = place.map(({ slot }) => slot);
    const rivals = [...new Set(place.flatMap((each) => each.rivals ?? []))]
      .filter((rival) => !slots.includes(rival.slot))
      .sort((a, b) => a.order - b.order);
    return place.some((each) => each.rivals) ? coverOf(slots, rivals) : undefined;
  });
  const mounts = dead.flatMap(({ slot, rivals }) => (rivals ? [] : (slot.setting.mount ?? [])));
  return { kind: "unreachable", slots: (places[0] ?? []).map(({ slot }) => slot), covers, mounts };
};

/** Collects what each slot can be reached by. A case is dead only if it is so wherever it is used. */
export class Reachability<At> {
  readonly #dead = new Map<At, Dead<At>[]>();
  readonly #alive = new Map<At, number[]>();

  /** Takes a slot for reachable. */
  spare({ case: { at }, alternative }: Slot<At>): void {
    if (!this.#alive.get(at)?.push(alternative)) this.#alive.set(at, [alternative]);
  }

  /** Gives the finding for a slot that could match nothing even if it stood alone. @throws Undecidable */
  judge(slot: Slot<At>, rivals: readonly Rival<At>[]): Finding<At> | undefined {
    const { own, outcome, takes } = slot;
    if (slot.case.guard && isEmpty(outcome.passes)) return { kind: "contradictory", slot };
    const reached =
      isNeededFallback(slot, rivals) ||
      hasPlainRequest(
        takes,
        rivals.map((rival) => rival.takes),
      );
    if (!reached && isEmpty(own)) return { kind: "empty", slot };
    // Latest first: broad cases come last, and one of them ends the search at once.
    const takers = reached ? undefined : takersOf(takes, rivals.toReversed());
    // Without takers or a mount to blame, what it takes has an empty segment.
    if (!takers || (takers.length === 0 && !slot.setting.mount)) this.spare(slot);
    else {
      const dead = { slot, rivals: takers.length > 0 ? rivals : undefined };
      if (!this.#dead.get(slot.case.at)?.push(dead)) this.#dead.set(slot.case.at, [dead]);
    }
    return undefined;
  }

  /** Whether the slot that was judged last turned out dead. */
  isDead(slot: Slot<At>): boolean {
    return this.#dead.get(slot.case.at)?.at(-1)?.slot === slot;
  }

  findings(): Finding<At>[] {
    return [...this.#dead].flatMap(([at, all]): Finding<At>[] => {
      const dead = all.filter(({ slot }) => !this.#alive.get(at)?.includes(slot.alternative));
      const alternatives = [...new Set(dead.map(({ slot }) => slot.alternative))];
      if (alternatives.length === dead[0]?.slot.case.patterns.length) return [findingOf(dead)];
      return alternatives.map((index) => findingOf(dead.filter(({ slot }) => slot.alternative === index)));
    });
  }
}
