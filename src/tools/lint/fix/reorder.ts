import { analyze } from "../../analysis/reachability/analyze.js";
import type { Finding } from "../../analysis/reachability/finding.js";
import { type Case, involves, type Routes, tablesIn } from "../../analysis/table/model.js";
import { methodCall } from "../../source/syntax.js";
import type { Place } from "../../tables/place.js";

/** Puts `moved` just before `above`, in the same chain. */
export interface Move {
  readonly moved: Place;
  readonly above: Place;
}

const isLaterInChain = ({ moved, above }: Move): boolean => {
  let link = moved.link && methodCall(moved.link);
  while (link && link.receiver !== above.link) link = methodCall(link.receiver);
  return link !== undefined;
};

/** The move that could make a hidden case reachable. */
const moveFor = (finding: Finding<Place>): Move | undefined => {
  const [placement] = finding.kind === "unreachable" ? finding.placements : [];
  const by = finding.kind === "unreachable" ? finding.covers.flatMap((cover) => cover?.by ?? []) : [];
  const [first] = by.filter((other) => other.table === placement?.table);
  if (!placement || !first || placement.table.order !== "written") return undefined;
  // Above a guard that protects it, a case would be open to everyone. That is for a person to decide.
  if (by.some((other) => involves(other.case.guard, "auth", "required"))) return undefined;
  const move = { moved: placement.case.at, above: first.case.at };
  return isLaterInChain(move) ? move : undefined;
};

const withMove = (
  routes: Routes<Place>,
  move: Move,
  done: Map<Routes<Place>, Routes<Place>>,
): Routes<Place> => {
  const again = (inner: Routes<Place>): Routes<Place> => done.get(inner) ?? withMove(inner, move, done);
  let result: Routes<Place>;
  if (routes.kind === "merge") result = { ...routes, members: routes.members.map(again) };
  else {
    const cases = routes.cases.map((each): Case<Place> => {
      const { handler } = each;
      return handler.kind === "routes"
        ? { ...each, handler: { ...handler, routes: again(handler.routes) } }
        : each;
    });
    const [from, to] = [move.moved, move.above].map((place) => cases.findIndex(({ at }) => at === place)) as [
      number,
      number,
    ];
    if (from > to && to >= 0) cases.splice(to, 0, ...cases.splice(from, 1));
    result = { ...routes, cases };
  }
  done.set(routes, result);
  return result;
};

const numbers = new WeakMap<Place, number>();
let numbered = 0;

/** One key for each dead pattern, and for each other fault that a move could bring about. */
const faultsOf = (finding: Finding<Place>): string[] => {
  const placements =
    finding.kind === "unreachable" ? finding.placements : "placement" in finding ? [finding.placement] : [];
  return placements.map(({ case: { at }, alternative }) => {
    if (!numbers.has(at)) numbers.set(at, numbered++);
    return `${finding.kind} ${numbers.get(at)} ${alternative}`;
  });
};

/** The moves, to be made in order, that each cure one of these findings and cause no other. */
export const movesFor = (all: readonly Routes<Place>[], wanted: readonly Finding<Place>[]): Move[] => {
  const places = new Set(wanted.flatMap((finding) => moveFor(finding)?.moved ?? []));
  let roots = all.filter((root) =>
    tablesIn(root).some(({ cases }) => cases.some(({ at }) => places.has(at))),
  );
  let findings = analyze(roots);
  const moves: Move[] = [];
  for (const place of places) {
    const finding = findings.find(
      (each) => each.kind === "unreachable" && each.placements[0]?.case.at === place,
    );
    const move = finding && moveFor(finding);
    if (!move) continue;
    const done = new Map<Routes<Place>, Routes<Place>>();
    const moved = roots.map((root) => withMove(root, move, done));
    const after = analyze(moved);
    const allowed = new Set(findings.filter((each) => each !== finding).flatMap(faultsOf));
    if (!after.flatMap(faultsOf).every((fault) => allowed.has(fault))) continue;
    [roots, findings] = [moved, after];
    moves.push(move);
  }
  return moves;
};
