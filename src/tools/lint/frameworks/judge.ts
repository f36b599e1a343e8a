import { analyze } from "../../analysis/reachability/analyze.js";
import type { Finding } from "../../analysis/reachability/finding.js";
import type { Place } from "../../tables/place.js";
import type { Stack } from "../../tables/registration/layer.js";
import { tablesOf, type View } from "../../tables/registration/lower.js";
import type { Places } from "./places.js";

export const placeOfFinding = (finding: Finding<Place>): Place | undefined =>
  finding.kind === "unreachable"
    ? finding.placements[0]?.case.at
    : "placement" in finding
      ? finding.placement.case.at
      : undefined;

/**
 * The findings that hold in every reading of the applications: for each version that the framework may
 * have, and also where a router that is mounted may be served by itself.
 */
export const judge = (
  readings: readonly (readonly Stack[])[],
  view: View,
  places: Places,
  overlaps = false,
): Finding<Place>[] => {
  const runs = readings.flatMap((stacks) =>
    [false, true].map((alone) => {
      const tables = stacks
        .filter((stack) => stack.alone === alone)
        .flatMap((stack) => tablesOf(stack, view, (layer) => places.of(layer)));
      const findings = analyze(tables, overlaps && !alone);
      const kinds = new Map<Place | undefined, Finding<Place>[]>(
        tables.flatMap(({ cases }) => cases.map(({ at }) => [at, []])),
      );
      for (const finding of findings) kinds.get(placeOfFinding(finding))?.push(finding);
      return { alone, findings, kinds };
    }),
  );
  const holds = (finding: Finding<Place>): boolean => {
    const place = placeOfFinding(finding);
    return runs.every(({ kinds, alone }) => {
      const there = kinds.get(place);
      return (
        !there || (alone && finding.kind === "overlap") || there.some(({ kind }) => kind === finding.kind)
      );
    });
  };
  const [main, rest] = runs;
  const onlyAlone = rest?.findings.filter((finding) => !main?.kinds.has(placeOfFinding(finding))) ?? [];
  const notes = runs.slice(2).flatMap(({ findings }) => findings.filter(({ kind }) => kind === "unanalyzed"));
  return [
    ...[...(main?.findings ?? []), ...onlyAlone].filter(
      (finding) => finding.kind === "unanalyzed" || holds(finding),
    ),
    ...notes,
  ];
};
