import { ofOwnRegex } from "../../analysis/automata/language.js";
import { type Field, flag } from "../../analysis/requests/field.js";
import { allOf, and, anyOf, type Formula, first, not } from "../../analysis/requests/formula.js";
import { type Case, EVERYTHING, type Table } from "../../analysis/table/model.js";
import type { Place } from "../place.js";
import type { Conditions } from "./interpreter/facts.js";
import type { Layer, Stack } from "./layer.js";
import type { Paths } from "./paths.js";

/**
 * `proved` takes into account every way past a route. `intended` leaves out those that a route is hardly
 * meant to depend on: handlers that pass on, error handlers, rewrites, doubled slashes and line breaks.
 * `listed` is for people: every layer in one table.
 */
export type View = "proved" | "intended" | "listed";

const ODD_PATH = ofOwnRegex(/.*(?:\/\/|[\n\r\u2028\u2029]).*/s);
const FINAL = { kind: "final", refuses: () => false } as const;

const setting = (name: string): Formula => first(flag("setting", name));

const holding = (when: Conditions): Formula =>
  allOf(when.map((condition) => (condition > 0 ? setting(`${condition}`) : not(setting(`${-condition}`)))));

const within = (field: Field, paths: Paths): Formula =>
  anyOf(paths.map(({ when, language }) => and(first(field, language), holding(when))));

const provisoOf = ({ role, group, unread, unskipped }: Layer): string => {
  if (group || unread) return "the part that cannot be read matches";
  return role !== "ends" || unskipped.length > 0 ? "its handlers do not pass it on" : "it is registered";
};

/** The tables of one application, for the analysis. */
export const tablesOf = (
  { field, layers }: Stack,
  view: View,
  placeOf: (layer: Layer) => Place,
): Table<Place>[] => {
  const groups = new Map<string, Case<Place>[]>();
  /** The requests that can get past the layers before this one. */
  let reentering: Formula = false;
  for (let at = layers.length - 1; at >= 0; at--) {
    const layer = layers[at];
    if (layer?.kind === "reentry" && view === "proved") {
      reentering = anyOf([
        reentering,
        and(setting(`reentry ${at}`), layer.paths ? within(field, layer.paths) : true),
      ]);
    }
    if (!layer || layer.kind === "reentry") continue;
    const { kind, methods, shown, role, flaw, unread } = layer;
    const ends = role === "ends" || (view === "intended" && role !== "passes on");
    const takes = and(
      view === "listed" && (layer.group || unread) ? setting(`unread ${at}`) : within(field, layer.paths),
      holding(layer.when),
      ends || setting(`ends ${at}`),
      view === "intended" ? not(first(field, ODD_PATH)) : and(holding(layer.unskipped), not(reentering)),
    );
    const group = view === "listed" ? "" : layer.group;
    const cases = groups.get(group) ?? [];
    groups.set(group, cases);
    cases.push({
      at: placeOf(layer),
      patterns: [
        {
          kind: "route",
          method: methods ? { kind: "methods", names: methods } : EVERYTHING,
          path: { kind: "text", shown, takes, proviso: provisoOf(layer) },
        },
      ],
      guard: undefined,
      handler: FINAL,
      ...(flaw && { flaw }),
      ...(unread && { unread }),
      ...(view === "listed" && kind === "middleware" && { implicit: true }),
    });
  }
  return [...groups.values()].map((cases) => ({ kind: "table", cases: cases.reverse(), order: "written" }));
};
