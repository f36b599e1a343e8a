import { ifAffordable } from "../../analysis/reachability/cover.js";
import type { Finding } from "../../analysis/reachability/finding.js";
import { exampleOf } from "../../analysis/requests/example.js";
import { DECODED_PATH } from "../../analysis/requests/field.js";
import { search } from "../../analysis/requests/solver.js";
import { entriesOf } from "../../analysis/table/order.js";
import { type Placement, placementOf, ROOT } from "../../analysis/table/placement.js";
import { showPlacement } from "../../analysis/table/show.js";
import type { Place } from "../../tables/place.js";
import type { LateRoute, Layer, Reentry, Stack } from "../../tables/registration/layer.js";
import { tablesOf } from "../../tables/registration/lower.js";
import type { Application } from "../application.js";
import type { FrameworkFinding } from "../framework-routes.js";
import { showExample, wordsFor } from "../messages.js";
import { judge, placeOfFinding } from "./judge.js";
import { type Places, placeOfSite } from "./places.js";

type Unreachable = Extract<Finding<Place>, { kind: "unreachable" }>;

const whereIs = (app: Application, at: Place, from: Place): string => {
  const { file, line } = app.locationOf(at);
  return at.module === from.module ? `line ${line}` : `${file}:${line}`;
};

/** The last place between two routes where a request can be matched again. */
const reentryBetween = (
  stacks: readonly Stack[],
  first: readonly Layer[],
  second: readonly Layer[],
): Reentry | undefined =>
  stacks
    .flatMap(({ layers }) => {
      const [from, to] = [first, second].map((some) =>
        layers.findIndex((layer) => some.includes(layer as Layer)),
      ) as [number, number];
      return from < 0 || to < 0 ? [] : layers.slice(from, to);
    })
    .findLast((layer) => layer.kind === "reentry");

const shapeOf = (placement: Placement<Place>): string => showPlacement(placement).replace(/^\S+|:\w+/g, ":");

/** A route that is reached only by a way that it is hardly meant to depend on. */
const shadowed = (
  app: Application,
  { placements: [placement], covers: [cover] }: Unreachable,
  stacks: readonly Stack[],
  places: Places,
): FrameworkFinding[] => {
  if (!placement || !cover?.example) return [];
  const layersAt = ({ case: { at } }: Placement<Place>): readonly Layer[] => places.layers.get(at) ?? [];
  const passing = cover.by.filter((other) =>
    layersAt(other).some(({ role, unskipped }) => role !== "ends" || unskipped.length > 0),
  );
  // A check that is registered on a route's own path is part of that route.
  if (passing.some((other) => layersAt(other)[0]?.role === "checks" && shapeOf(other) === shapeOf(placement)))
    return [];
  const other = passing.find((each) => each === cover.winner) ?? passing[0] ?? cover.winner ?? cover.by[0];
  if (!other) return [];
  const { example } = cover;
  const finding: Finding<Place> = { kind: "shadowed", placement, other, cause: "handler", example };
  const worded = { finding, ...wordsFor(app, finding, false) };
  if (passing.length > 0) {
    // Moving a repeat up would only hide its twin.
    const advice = "If that is meant, disable this rule for the line";
    const repeats = shapeOf(other) === shapeOf(placement);
    return [
      repeats ? { ...worded, message: worded.message.replace(/Move it above that case$/, advice) } : worded,
    ];
  }
  const { at } = worded;
  const reentry = reentryBetween(stacks, layersAt(other), layersAt(placement));
  const way = reentry
    ? `when the ${reentry.cause === "rewrite" ? "middleware" : "error handler"} at ${whereIs(app, placeOfSite(reentry.site), at)} ${reentry.cause === "rewrite" ? "rewrites a request" : "lets a failed request go on"}`
    : "by a path with a doubled slash or a line break in it";
  const message = `${showPlacement(placement)} is reached only ${way}: ${showExample(example)} goes to ${showPlacement(other)} at ${whereIs(app, other.case.at, at)}. Move it above that case`;
  return [{ ...worded, message }];
};

/** What is wrong with one framework's applications. */
export const findingsOf = (
  app: Application,
  readings: readonly (readonly Stack[])[],
  places: Places,
  overlaps: boolean,
): FrameworkFinding[] => {
  const stacks = readings[0] ?? [];
  const rewrites = stacks.some(({ layers }) =>
    layers.some((layer) => layer.kind === "reentry" && layer.cause === "rewrite"),
  );
  const proved = judge(readings, "proved", places, overlaps).filter((finding) => {
    const place = placeOfFinding(finding) as Place;
    if (finding.kind === "flawed") return true;
    if (finding.kind === "unanalyzed")
      return places.isRoute(place) || finding.placement.case.unread !== undefined;
    if (finding.kind === "empty") {
      // A path that was not read takes nothing here, and one without a first slash may be rewritten to.
      const layers = places.layers.get(place) ?? [];
      if (
        rewrites ||
        layers.length > readings.length ||
        layers.some(({ paths, group, unread }) => paths.length === 0 || group || unread)
      )
        return false;
    }
    return places.isRoute(place) && finding.kind !== "shadowed";
  });
  const faulty = new Set(
    proved.filter(({ kind }) => kind !== "unanalyzed" && kind !== "overlap").map(placeOfFinding),
  );
  const hidden = judge(readings, "intended", places).flatMap((finding) => {
    const place = placeOfFinding(finding) as Place;
    return finding.kind === "unreachable" && places.isRoute(place) && !faulty.has(place)
      ? shadowed(app, finding, stacks, places)
      : [];
  });
  return [...proved.map((finding) => ({ finding, ...wordsFor(app, finding, false) })), ...hidden];
};

export const lateFinding = (
  app: Application,
  { layer, copies }: LateRoute,
  places: Places,
): FrameworkFinding[] =>
  tablesOf({ field: DECODED_PATH, layers: [layer], alone: true }, "intended", () => places.of(layer)).flatMap(
    (table) =>
      entriesOf(table).map((entry) => {
        const placement = placementOf(entry, table, ROOT);
        const { at } = entry.case;
        const related = copies.map(placeOfSite);
        const request = ifAffordable(() => search({ wanted: placement.takes }).request);
        return {
          finding: { kind: "unreachable", placements: [placement], covers: [], mounts: [] },
          rule: "unreachable-case",
          at,
          message: `${showPlacement(placement)} is unreachable: route() at ${whereIs(app, related.at(-1) as Place, at)} copied its app's routes before this one was added. Add it before that call`,
          related,
          example: request && exampleOf(request),
        };
      }),
  );
