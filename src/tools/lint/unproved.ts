import { analyze } from "../analysis/reachability/analyze.js";
import type { Finding } from "../analysis/reachability/finding.js";
import { EVERYTHING, type Routes, tablesIn } from "../analysis/table/model.js";
import { type Placement, placementOf, ROOT } from "../analysis/table/placement.js";
import { showPlacement } from "../analysis/table/show.js";
import type { SourceNode } from "../evaluation/value.js";
import { excerpt, type Place } from "../tables/place.js";
import type { ConfiguredCase } from "../tables/routecase/condition.js";
import { doubtOf, tableOf } from "../tables/routecase/implicit.js";
import type { Application } from "./application.js";
import { assumptionsOn } from "./assumptions.js";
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

/** The places where routes could not be followed. */
const gapsIn = ({ program: { roots, gaps } }: Application): Note[] =>
  [...roots.flatMap(tablesIn).flatMap(({ cases }) => cases), ...gaps]
    .filter(({ implicit, unread }) => implicit && unread)
    .map((gap) => {
      const placement = placementOf({ case: gap, pattern: EVERYTHING, alternative: 0 }, tableOf([gap]), ROOT);
      return noteOn(placement, `${gap.unread}. ${gap.advice}`);
    });

const settingOf = (placement: Placement<Place> | undefined): SourceNode | undefined =>
  placement && ((placement.case as ConfiguredCase).setting ?? settingOf(placement.context.mount));

/** The cases that are unreachable if something holds which could not be proved. */
const unprovedIn = (app: Application, proved: readonly Finding<Place>[]): Note[] => {
  const { roots, escapes, variants } = app.program;
  const told = new Set(
    proved.flatMap((each) => (each.kind === "unreachable" ? (each.placements[0]?.case.at ?? []) : [])),
  );
  const notes: Note[] = [];
  const where = (source: SourceNode): string => {
    const { file, line } = app.locationOf(source);
    return `${file}:${line}`;
  };
  const named = (source: SourceNode): string =>
    source.node.type === "Program"
      ? `whether ${app.relative(source.module.file)} is loaded`
      : `\`${excerpt(source)}\` at ${where(source)}`;

  /** `proviso` says what the verdict rests on. */
  const judge = (
    assumed: readonly Routes<Place>[],
    proviso: (dead: Placement<Place>, by: Placement<Place>[]) => string | undefined,
  ): void => {
    for (const finding of analyze(assumed)) {
      const [placement] = finding.kind === "unreachable" ? finding.placements : [];
      if (finding.kind !== "unreachable" || !placement || told.has(placement.case.at)) continue;
      const by = finding.covers.flatMap((cover) => cover?.by ?? []);
      const rest = by.length > 0 && proviso(placement, by);
      if (!rest) continue;
      told.add(placement.case.at);
      const related = by.map((each) => each.case.at);
      const message = `${showPlacement(placement)} is hidden by ${[...new Set(related.map(where))].join(", ")} ${rest}`;
      notes.push(noteOn(placement, message, related));
    }
  };

  const escapeOf = ({ case: { at } }: Placement<Place>): string | undefined => {
    const found = escapes.find(({ routes }) =>
      tablesIn(routes).some(({ cases }) => cases.some((each) => each.at === at)),
    );
    return (
      found &&
      `where it is mounted, but ${named(found.at)} may serve it too, and cannot be followed. Serve it with one of routecase's adapters, or move it`
    );
  };
  const causeOf =
    (variant?: SourceNode) =>
    (dead: Placement<Place>, by: Placement<Place>[]): string | undefined => {
      const doubt = by.map((each) => doubtOf(each.case)).find(Boolean);
      if (doubt)
        return `unless ${named(doubt)} answers unmatched, which cannot be told from source. Put this case first, or make the reply in the handler itself`;
      const setting = [...by, dead].map(settingOf).find(Boolean) ?? variant;
      const cause = setting ? named(setting) : "where else its routes are used";
      return `in some runs of the program: that depends on ${cause}, which cannot be told from source. Put this case first, or under the opposite condition`;
    };

  if (escapes.length > 0) judge(roots, escapeOf);
  for (const assumed of assumptionsOn(roots)) judge(assumed, causeOf());
  for (const { excludes, setting } of variants) {
    const served = roots.filter((root) => !excludes.includes(root));
    for (const assumed of [served, ...assumptionsOn(served)]) judge(assumed, causeOf(setting));
  }
  return notes;
};

/** All that the reading of a program leaves open, given what has been proved of it. */
export const notesOn = (app: Application, proved: readonly Finding<Place>[]): Note[] => [
  ...gapsIn(app),
  ...unprovedIn(app, proved),
];
