import * as E from "fp-ts/lib/Either.js";
import { analyze } from "../../analysis/reachability/analyze.js";
import type { Finding } from "../../analysis/reachability/finding.js";
import { type Case, type Routes, tablesIn } from "../../analysis/table/model.js";
import type { Placement } from "../../analysis/table/placement.js";
import { numberOf } from "../../analysis/table/user-code.js";
import type { Module } from "../../source/module.js";
import { methodCall } from "../../source/syntax.js";
import type { Place } from "../../tables/place.js";
import { withoutMissingHandler } from "./missing-handler.js";
import { obstacleAmong } from "./obstacle.js";
import type { Hindrance } from "./reasons.js";
import { editsFor, type Move } from "./rewrite.js";

/** What `--fix` is to do. */
export interface Plan {
  /** To be made in order. */
  readonly moves: readonly Move[];
  /** The hidden cases that stay. */
  readonly left: ReadonlyMap<Place, Hindrance>;
}

const isLaterInChain = ({ moved, above }: Move): boolean => {
  let link = moved.link && methodCall(moved.link);
  while (link && link.receiver !== above.link) link = methodCall(link.receiver);
  return link !== undefined;
};

type Unreachable = Extract<Finding<Place>, { kind: "unreachable" }>;

const isUnreachable = (finding: Finding<Place>): finding is Unreachable => finding.kind === "unreachable";

const placeOf = ({ placements }: Unreachable): Place => (placements[0] as Placement<Place>).case.at;

const indexesOf = (cases: readonly Case<Place>[], { moved, above }: Move): [from: number, to: number] => [
  cases.findIndex(({ at }) => at === moved),
  cases.findIndex(({ at }) => at === above),
];

/** The move that could make a hidden case reachable, if it is proved to open nothing that was closed. */
const moveFor = (
  roots: readonly Routes<Place>[],
  finding: Unreachable,
  modules: readonly Module[],
): E.Either<Hindrance, Move> => {
  const { table } = finding.placements[0] as Placement<Place>;
  if (table.order !== "written") return E.left("order-free");
  const first = finding.covers.flatMap((cover) => cover?.by ?? []).find((other) => other.table === table);
  const move = first && { moved: placeOf(finding), above: first.case.at };
  if (!move || !isLaterInChain(move)) return E.left("elsewhere");
  // One chain may make several tables, with other guards and handlers in each.
  for (const each of new Set(roots.flatMap(tablesIn))) {
    const [from, to] = indexesOf(each.cases, move);
    const moved = each.cases[from];
    const obstacle =
      moved &&
      obstacleAmong(
        each,
        each.cases.slice(Math.max(to, 0), from).map((one) => withoutMissingHandler(one, modules)),
        moved,
      );
    if (obstacle) return E.left(obstacle);
  }
  return editsFor(move.moved.module, [move]) ? E.right(move) : E.left("layout");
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
    const [from, to] = indexesOf(cases, move);
    if (from > to && to >= 0) cases.splice(to, 0, ...cases.splice(from, 1));
    result = { ...routes, cases };
  }
  done.set(routes, result);
  return result;
};

/** One key for each dead pattern, and for each other fault that a move could bring about. */
const faultsOf = (finding: Finding<Place>): string[] => {
  const placements =
    finding.kind === "unreachable" ? finding.placements : "placement" in finding ? [finding.placement] : [];
  return placements.map(({ case: { at }, alternative }) => `${finding.kind} ${numberOf(at)} ${alternative}`);
};

/** The routes and their findings after a move, if it cures `cured` and brings no new fault about. */
const tried = (
  move: Move,
  before: readonly Routes<Place>[],
  faults: readonly Finding<Place>[],
  cured: Finding<Place>,
): E.Either<Hindrance, { move: Move; roots: Routes<Place>[]; findings: Finding<Place>[] }> => {
  const done = new Map<Routes<Place>, Routes<Place>>();
  const roots = before.map((root) => withMove(root, move, done));
  const findings = analyze(roots);
  const allowed = new Set(faults.filter((each) => each !== cured).flatMap(faultsOf));
  const isBetter = findings.flatMap(faultsOf).every((fault) => allowed.has(fault));
  return isBetter ? E.right({ move, roots, findings }) : E.left("no-cure");
};

/** The moves that each cure one of these findings and cause no other, and why the other hidden cases stay. */
export const planFor = (
  all: readonly Routes<Place>[],
  wanted: readonly Finding<Place>[],
  modules: readonly Module[] = [],
): Plan => {
  const places = new Set(wanted.filter(isUnreachable).map(placeOf));
  let roots = all.filter((root) =>
    tablesIn(root).some(({ cases }) => cases.some(({ at }) => places.has(at))),
  );
  let findings = analyze(roots);
  const moves: Move[] = [];
  const left = new Map<Place, Hindrance>();
  for (const place of places) {
    const finding = findings.filter(isUnreachable).find((each) => placeOf(each) === place);
    if (!finding) continue;
    const outcome = E.flatMap(moveFor(roots, finding, modules), (move) =>
      tried(move, roots, findings, finding),
    );
    if (E.isLeft(outcome)) left.set(place, outcome.left);
    else {
      ({ roots, findings } = outcome.right);
      moves.push(outcome.right.move);
    }
  }
  return { moves, left };
};
