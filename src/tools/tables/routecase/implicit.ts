import {
  type Case,
  EVERYTHING,
  type Handler,
  type Routes,
  type Table,
  UNKNOWN,
} from "../../analysis/table/model.js";
import type { SourceNode } from "../../evaluation/value.js";
import type { Condition } from "../../interpreter/state/condition.js";
import { excerpt, type Place } from "../place.js";
import { type ConfiguredCase, conditionOf } from "./condition.js";

/** A handler that may answer `unmatched`. With a `doubt`, it may as well never do so: that code cannot be followed. */
export type Unsure = { readonly kind: "unsure"; readonly doubt?: SourceNode | undefined };

export const doubtOf = ({ handler }: Case<Place>): SourceNode | undefined => (handler as Unsure).doubt;

export const UNSURE: Unsure = { kind: "unsure" };
export const FINAL: Handler<Place> = { kind: "final", refuses: () => false };

export const tableOf = (cases: readonly Case<Place>[]): Table<Place> => ({
  kind: "table",
  cases,
  order: "written",
});

/** What takes every request, under a condition, though it is not written as a case. */
export const implicitCase = (
  { module, node }: SourceNode,
  handler: Handler<Place> | Unsure,
  when: Condition = true,
  isSetting = false,
): ConfiguredCase => ({
  at: { module, node },
  patterns: [EVERYTHING],
  guard: undefined,
  handler,
  implicit: true,
  title: `\`${excerpt({ module, node })}\``,
  ...conditionOf(when, isSetting),
});

export const handingTo = (routes: Routes<Place>): Handler<Place> => ({
  kind: "routes",
  routes,
  consumes: false,
});

/** Stands for cases that are out of sight. With a reason, it is reported as `unanalyzed-case`. */
export const unseenCases = ({ module, node }: SourceNode, unread?: string, advice?: string): Case<Place> => ({
  at: { module, node },
  patterns: [UNKNOWN],
  guard: undefined,
  handler: UNSURE,
  implicit: true,
  unread,
  advice,
});

/** Stands for routes that cannot be followed. `source` is where their value comes from. */
export const unseenRoutes = (at: SourceNode, source: SourceNode): Table<Place> =>
  tableOf([
    unseenCases(
      at,
      `\`${excerpt(source)}\` cannot be followed to its routes, so they are not judged in this place, and may hide later ones`,
      "Pass routes that are built in this project, through its own functions or middleware()",
    ),
  ]);
