import { type Outline, OutlineTree } from "../../../pattern/outline.js";
import { and, anyOf, type Formula, not, or } from "../requests/formula.js";
import { outlinesOf } from "../requests/outline.js";
import { opaque } from "./lower-pattern.js";
import type { Routes, Table } from "./model.js";
import { entriesOf, prefixOf } from "./order.js";
import { contextInside, type MountContext, type Placement, placementOf, ROOT } from "./placement.js";

/** An earlier placement, with the requests that it keeps from the one in question. */
export interface Earlier<At> {
  readonly placement: Placement<At>;
  readonly takes: Formula;
  /** Its place in the order of trying. */
  readonly order: number;
  /** Between them they hold every path that it matches. */
  readonly outlines: readonly Outline[];
  /** Set where it stands in an earlier member of a `merge`: the requests that no case before it lets go on. */
  readonly held?: Formula;
}

/** Gives, in order, the earlier placements that may match a request of this set. */
export type FindEarlier<At> = (wanted: Formula) => Earlier<At>[];

export interface Visitor<At> {
  /** Gives whether the placement only repeats an earlier one, so that later ones need not meet it. */
  placement(placement: Placement<At>, earlier: readonly Earlier<At>[], findEarlier: FindEarlier<At>): boolean;
  /** Called after the last placement of a table. */
  end?(table: Table<At>, context: MountContext<At>, findEarlier: FindEarlier<At>): void;
}

type Index<At> = OutlineTree<Earlier<At>>;

/** Mounts inside mounts can double the places of a router at every level. */
const MOST_PLACES = 64;

// Counted loops here: they run for each case, mostly before any optimizer.
const enter = <At>(index: Index<At>, earlier: Earlier<At>): void => {
  for (let at = 0; at < earlier.outlines.length; at++) index.add(earlier.outlines[at] as Outline, earlier);
};

const byOrder = (a: { order: number }, b: { order: number }): number => a.order - b.order;

const isAfterLast = (each: { order: number }, at: number, all: readonly { order: number }[]): boolean =>
  at === 0 || byOrder(all[at - 1] ?? each, each) <= 0;

const collect = <At>(indexes: readonly Index<At>[], outlines: readonly Outline[]): Earlier<At>[] => {
  const found = new Set<Earlier<At>>();
  for (let at = 0; at < outlines.length; at++) {
    for (let depth = 0; depth < indexes.length; depth++)
      indexes[depth]?.collect(outlines[at] as Outline, found);
  }
  const near = [...found];
  return near.every(isAfterLast) ? near : near.sort(byOrder);
};

/** The requests that a placement answers with something other than `unmatched`. */
const answered = <At>({ case: { handler }, matches, outcome, takes }: Placement<At>): Formula => {
  if (handler.kind === "final") return takes;
  return and(matches, or(outcome.stops, handler.kind === "unsure" && and(outcome.passes, opaque())));
};

/** Visits every placement of an application in the order of trying, through mounts and merges. */
export const walk = <At>(root: Routes<At>, visitor: Visitor<At>): void => {
  // Routes whose place cannot be worked out are judged by themselves, as if any request could reach them.
  const roots = new Set([root]);
  const places = new Map<Routes<At>, number>();
  let order = 0;

  /** Gives what the routes keep from the later members of a `merge`, if they are `merged` in one. */
  const visit = (
    routes: Routes<At>,
    context: MountContext<At>,
    outer: Index<At>[],
    merged: boolean,
  ): Earlier<At>[] => {
    const index: Index<At> = new OutlineTree();
    const indexes = [...outer, index];
    places.set(routes, (places.get(routes) ?? 0) + 1);
    if (routes.kind === "merge") {
      return routes.members.flatMap((member) => {
        const kept = inner(member, context, indexes, true);
        for (const each of kept) enter(index, each);
        return kept;
      });
    }
    const findEarlier: FindEarlier<At> = (wanted) => collect(indexes, outlinesOf(wanted));
    // Placements that may answer `unmatched`: what they take, no later case of this table keeps from a merge.
    const releasing: Index<At> = new OutlineTree();
    const kept: Earlier<At>[] = [];
    for (const entry of entriesOf(routes)) {
      const placement = placementOf(entry, routes, context);
      const outlines = outlinesOf(placement.matches);
      const self = { placement, takes: placement.takes, order: order++, outlines };
      const repeats = visitor.placement(placement, collect(indexes, outlines), findEarlier);
      const { handler } = entry.case;
      let inside: Earlier<At>[] = [];
      if (handler.kind === "routes") {
        const taken = handler.consumes ? prefixOf(entry.pattern) : [];
        if (taken) inside = inner(handler.routes, contextInside(placement, taken), indexes, merged);
        else roots.add(handler.routes);
      }
      if (repeats) continue;
      enter(index, self);
      if (!merged) continue;
      const held = not(anyOf(collect([releasing], outlines).map(({ takes }) => takes)));
      if (handler.kind !== "final") enter(releasing, self);
      kept.push({ ...self, takes: and(answered(placement), held), held });
      for (const each of inside)
        kept.push({ ...each, takes: and(each.takes, held), held: and(each.held ?? true, held) });
    }
    visitor.end?.(routes, context, findEarlier);
    return kept;
  };

  const inner: typeof visit = (routes, ...place) => {
    if ((places.get(routes) ?? 0) < MOST_PLACES) return visit(routes, ...place);
    roots.add(routes);
    return [];
  };

  for (const routes of roots) visit(routes, ROOT, [], false);
};
