import type { Finding } from "../analysis/reachability/finding.js";
import type { Example } from "../analysis/requests/example.js";
import type { Routes } from "../analysis/table/model.js";
import type { Module } from "../source/module.js";
import type { Place } from "../tables/place.js";
import type { Rule } from "./diagnostic.js";

export const FRAMEWORKS = ["express", "hono"] as const;

export type FrameworkName = (typeof FRAMEWORKS)[number];

export const isFrameworkList = (names: unknown): names is FrameworkName[] =>
  Array.isArray(names) && names.every((name) => FRAMEWORKS.includes(name));

/** A finding on a route of another framework, with its words. */
export interface FrameworkFinding {
  readonly finding: Finding<Place>;
  readonly rule: Rule;
  readonly at: Place;
  readonly message: string;
  readonly related: readonly Place[];
  readonly example?: Example | undefined;
}

/** The Express and Hono routes of an application. */
export interface FrameworkRoutes {
  /** One table for each application, to list or to trace a request through. */
  readonly roots: readonly Routes<Place>[];
  /** The files that register routes. */
  readonly modules: readonly Module[];
  /** How many apps and routers there are, and how many routes. */
  readonly expressions: number;
  readonly cases: number;
  findings(overlaps: boolean): FrameworkFinding[];
}

export const NO_FRAMEWORK_ROUTES: FrameworkRoutes = {
  roots: [],
  modules: [],
  expressions: 0,
  cases: 0,
  findings: () => [],
};
