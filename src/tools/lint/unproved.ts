import { analyze } from "../analysis/reachability/analyze.js";
import type { Finding } from "../analysis/reachability/finding.js";
import {
  type Case,
  EVERYTHING,
  type Pattern,
  type Routes,
  routesIn,
  tablesIn,
} from "../analysis/table/model.js";
import { type Placement, placementOf, ROOT } from "../analysis/table/placement.js";
import { showPlacement } from "../analysis/table/show.js";
import type { SourceNode } from "../evaluation/value.js";
import { excerpt, type Place } from "../tables/place.js";
import type { ConfiguredCase } from "../tables/routecase/condition.js";
import { FINAL, handingTo, tableOf, type Unsure } from "../tables/routecase/implicit.js";
import type { Program } from "../tables/routecase/program.js";
import { programOf } from "../tables/routecase/roots.js";
import type { Application } from "./application.js";
import type { Worded } from "./messages.js";

/** An `unanalyzed-case` that comes from reading the program, and not from judging a table. */
interface Note extends Worded {
  readonly finding: Finding<Place>;
}

const noteOn = (placement: Placement<Place>, message: string, related: readonly Place[] = []): Note => ({
  finding: { kind: "unanalyzed", placement, reason: message },
  rule: "unanalyzed-case",
  at: placement.case.at,
  message,
  related,
});

type Unreachable = Extract<Finding<Place>, { kind: "unreachable" }>;

/** Each costs one more analysis. Past this many, the conditions are tried only all together. */
const MOST_SETTINGS = 24;

const doubtOf = ({ handler }: Case<Place>): SourceNode | undefined => (handler as Unsure).doubt;

/** These routes, with each handler that cannot be followed taken never to miss. */
const withoutDoubt = (routes: Routes<Place>, done: Map<Routes<Place>, Routes<Place>>): Routes<Place> => {
  const of = (inner: Routes<Place>): Routes<Place> => withoutDoubt(inner, done);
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
  return done.get(routes) as Routes<Place>;
};

/** For each case that depends on a setting, the conditions under which it is there. */
const settingsIn = (
  routes: Routes<Place>,
  outer: readonly Pattern[],
  found: Map<string, Pattern[]>,
  seen: Set<unknown>,
): void => {
  if (seen.has(routes) && outer.length === 0) return;
  seen.add(routes);
  if (routes.kind === "merge") {
    for (const member of routes.members) settingsIn(member, outer, found, seen);
    return;
  }
  for (const { when, setting, handler } of routes.cases as readonly ConfiguredCase[]) {
    const all = when && setting ? [...outer, when] : outer;
    if (all !== outer) found.set(JSON.stringify(all), [...all]);
    if (handler.kind === "routes" && found.size <= MOST_SETTINGS * 4)
      settingsIn(handler.routes, all, found, seen);
  }
};

const assuming = (routes: Routes<Place>, items: readonly Pattern[], at: Place): Routes<Place> =>
  items.length === 0
    ? routes
    : tableOf([
        {
          at,
          patterns: [EVERYTHING],
          guard: undefined,
          handler: handingTo(routes),
          implicit: true,
          when: { kind: "all", items },
        },
      ]);

/** The test or the call that the cover of a case depends on. */
const causeOf = (
  placements: readonly Placement<Place>[],
): { source: SourceNode; isDoubt: boolean } | undefined => {
  for (const placement of placements) {
    const doubt = doubtOf(placement.case);
    if (doubt) return { source: doubt, isDoubt: true };
    for (let each: Placement<Place> | undefined = placement; each; each = each.context.mount) {
      const { setting } = each.case as ConfiguredCase;
      if (setting) return { source: setting, isDoubt: false };
    }
  }
  return undefined;
};

const unreachableIn = (roots: readonly Routes<Place>[]): Unreachable[] =>
  analyze(roots).filter((finding) => finding.kind === "unreachable");

/** Notes for the cases that are unreachable if something holds that could not be proved. */
const unprovedNotes = (app: Application, proved: readonly Finding<Place>[]): Note[] => {
  const { roots, escapes } = programOf(app);
  const dead = new Set(
    proved.flatMap((each) =>
      each.kind === "unreachable" ? each.placements.map((placement) => placement.case.at) : [],
    ),
  );
  const notes: Note[] = [];
  const where = (source: SourceNode): string => {
    const { file, line } = app.locationOf(source);
    return `${file}:${line}`;
  };
  const note = (
    { placements: [placement], covers, mounts }: Unreachable,
    word: (by: Placement<Place>[]) => string | undefined,
  ): void => {
    const by = [...covers.flatMap((cover) => cover?.by ?? []), ...mounts];
    const rest = placement && !dead.has(placement.case.at) && word(by);
    if (!rest) return;
    dead.add(placement.case.at);
    const others = by.map((each) => each.case.at);
    notes.push(
      noteOn(
        placement,
        `${showPlacement(placement)} is hidden by ${[...new Set(others.map(where))].join(", ")} ${rest}`,
        others,
      ),
    );
  };

  for (const finding of escapes.length > 0 ? unreachableIn(roots) : []) {
    const at = finding.placements[0]?.case.at;
    const lost = escapes.find(({ routes }) =>
      tablesIn(routes).some(({ cases }) => cases.some((each) => each.at === at)),
    );
    note(
      finding,
      () =>
        lost &&
        `where it is mounted, but \`${excerpt(lost.at)}\` at ${where(lost.at)} may serve it too, and cannot be followed. Serve it with one of routecase's adapters, or move it`,
    );
  }

  const settings = new Map<string, Pattern[]>();
  for (const root of roots) settingsIn(root, [], settings, new Set());
  const cases = roots.flatMap(tablesIn).flatMap((table) => table.cases);
  const hasDoubt =
    cases.some(doubtOf) && roots.some((root) => [...routesIn(root)].some(({ kind }) => kind === "merge"));
  const single = [...settings.values()];
  const worlds = [
    ...(hasDoubt ? [[]] : []),
    ...single.slice(0, MOST_SETTINGS),
    ...(single.length > 1 ? [single.flat()] : []),
  ];
  const done = new Map<Routes<Place>, Routes<Place>>();
  const sure = hasDoubt ? roots.map((root) => withoutDoubt(root, done)) : roots;
  for (const world of worlds) {
    for (const finding of unreachableIn(
      sure.map((root) => assuming(root, world, (cases[0] as Case<Place>).at)),
    )) {
      const covered = { ...finding, mounts: [] };
      note(covered, (by) => {
        const cause = by.length > 0 && (causeOf(by) ?? causeOf(finding.placements));
        if (!cause) return undefined;
        const { source, isDoubt } = cause;
        const what =
          source.node.type === "Program"
            ? `whether ${app.relative(source.module.file)} is loaded`
            : `\`${excerpt(source)}\` at ${where(source)}`;
        return isDoubt
          ? `unless ${what} answers unmatched, which cannot be told from source. Put this case first, or make the reply in the handler itself`
          : `in some runs of the program: that depends on ${what}, which cannot be told from source. Put this case first, or under the opposite condition`;
      });
    }
  }
  return notes;
};

/** Notes for the places where routes could not be followed. */
const gapNotes = ({ roots, gaps }: Program): Note[] =>
  [...roots.flatMap(tablesIn).flatMap(({ cases }) => cases), ...gaps]
    .filter(({ implicit, unread }) => implicit && unread)
    .map((gap) => {
      const placement = placementOf({ case: gap, pattern: EVERYTHING, alternative: 0 }, tableOf([gap]), ROOT);
      return noteOn(placement, `${gap.unread}. ${gap.advice}`);
    });

/** All that the reading of a program leaves open, given what has been proved of it. */
export const notesOn = (app: Application, proved: readonly Finding<Place>[]): Note[] => [
  ...gapNotes(programOf(app)),
  ...unprovedNotes(app, proved),
];
