import { type Case, type Routes, routesIn, tablesIn } from "../analysis/table/model.js";
import { and, atomsOf, type Condition, holds, not } from "../interpreter/state/condition.js";
import type { Place } from "../tables/place.js";
import type { ConfiguredCase } from "../tables/routecase/condition.js";
import { doubtOf, FINAL, handingTo, implicitCase, tableOf } from "../tables/routecase/implicit.js";

type Tree = Routes<Place>;

/** Up to this many settings, every combination of them is tried. */
const MOST_COMBINED = 4;
/** Each assumption costs one more analysis, of about so many cases in all. */
const MOST_CASES = 60_000;

/** These routes, with each handler that cannot be followed taken never to miss. */
const withoutDoubt = (routes: Tree, done: Map<Tree, Tree>): Tree => {
  const of = (inner: Tree): Tree => withoutDoubt(inner, done);
  const changed = (each: Case<Place>): Case<Place> => {
    const { handler } = each;
    if (handler.kind === "routes") return { ...each, handler: { ...handler, routes: of(handler.routes) } };
    const sure = { ...FINAL, doubt: doubtOf(each) };
    return sure.doubt ? { ...each, handler: sure } : each;
  };
  if (!done.has(routes)) {
    done.set(
      routes,
      routes.kind === "merge"
        ? { ...routes, members: routes.members.map(of) }
        : { ...routes, cases: routes.cases.map(changed) },
    );
  }
  return done.get(routes) as Tree;
};

/** The settings worth trying: every combination of a few, or else each condition, as many as fit together, and each pair. */
const settingsOf = (cases: readonly ConfiguredCase[]): Condition[] => {
  const conditions = [...new Set(cases.flatMap(({ setting }) => setting?.condition ?? []))];
  const atoms = [...new Set(conditions.flatMap(atomsOf))].map(holds);
  if (atoms.length <= MOST_COMBINED) {
    return atoms.reduce<Condition[]>(
      (all, atom) => all.flatMap((each) => [and(each, atom), and(each, not(atom))]),
      [true],
    );
  }
  const fitting = (first: Condition): Condition =>
    conditions.reduce<Condition>((sum, next) => and(sum, next) || sum, first);
  const pairs = conditions
    .slice(0, 12)
    .flatMap((first, at) => conditions.slice(at + 1, 12).map((second) => and(first, second)));
  return [...new Set([...conditions.map(fitting), ...conditions, ...pairs])].filter((each) => each !== false);
};

/** The applications as they would be, were each thing so that may be so for a whole run but cannot be proved. */
export const assumptionsOn = (roots: readonly Tree[]): Tree[][] => {
  const cases = roots.flatMap(tablesIn).flatMap((table) => table.cases);
  const [first] = cases;
  const hasDoubt =
    cases.some(doubtOf) && roots.some((root) => [...routesIn(root)].some(({ kind }) => kind === "merge"));
  const done = new Map<Tree, Tree>();
  const sure = hasDoubt ? roots.map((root) => withoutDoubt(root, done)) : [...roots];
  return settingsOf(cases)
    .slice(0, Math.max(2 ** MOST_COMBINED, MOST_CASES / cases.length))
    .flatMap((setting) => {
      if (setting === true || !first) return hasDoubt ? [sure] : [];
      return [sure.map((root) => tableOf([implicitCase(first.at, handingTo(root), setting)]))];
    });
};
