import type { Module } from "../../source/module.js";
import { expressReader } from "../../tables/express/reader.js";
import { honoReader } from "../../tables/hono/reader.js";
import type { Layer } from "../../tables/registration/layer.js";
import { tablesOf } from "../../tables/registration/lower.js";
import { readFrameworks } from "../../tables/registration/read.js";
import { isCurrent } from "../../tables/registration/router.js";
import type { Application } from "../application.js";
import { type FrameworkName, type FrameworkRoutes, NO_FRAMEWORK_ROUTES } from "../framework-routes.js";
import { findingsOf, lateFinding } from "./findings.js";
import { Places } from "./places.js";

const READERS = { express: expressReader, hono: honoReader };

const IS_TEST = /(?:^|\/)(?:__tests__|tests?|spec|e2e)\/|[.-](?:test|spec)\.\w+$/;

const routesIn = (
  app: Application,
  modules: readonly Module[],
  names: readonly FrameworkName[],
): FrameworkRoutes => {
  const frameworks = readFrameworks(
    app.project,
    modules,
    names.map((name) => READERS[name]),
  );
  const places = new Places();
  const read = frameworks.map((framework) => ({
    readings: framework.readings(),
    late: framework.late?.() ?? [],
  }));
  for (const { readings, late } of read) {
    const layers = readings.flat().flatMap((stack) => stack.layers);
    for (const layer of [...layers, ...late.map((each) => each.layer)])
      if (layer.kind !== "reentry") places.add(layer);
  }
  const routes = [...places.layers.keys()].filter((place) => places.isRoute(place));
  if (routes.length === 0 && ![...places.layers.values()].flat().some(({ flaw }) => flaw))
    return NO_FRAMEWORK_ROUTES;
  const made = frameworks.flatMap(({ routers }) => routers.map((router) => router.made).filter(isCurrent));
  return {
    get roots() {
      const stacks = read
        .flatMap(({ readings }) => readings[0] ?? [])
        .filter(({ alone, layers }) => !alone && layers.some(({ kind }) => kind === "route"));
      return stacks.flatMap((stack) => tablesOf(stack, "listed", (layer: Layer) => places.of(layer)));
    },
    modules: [...new Set(routes.map(({ module }) => module))],
    expressions: new Set(made.map(({ site }) => site.node)).size,
    cases: routes.length,
    findings: (overlaps) =>
      read.flatMap(({ readings, late }) => {
        // A function may add the same route to one app in time and to another too late.
        const served = new Set(
          readings
            .flat()
            .flatMap(({ layers, alone }) =>
              alone ? [] : layers.flatMap((layer) => (layer.kind === "route" ? places.of(layer) : [])),
            ),
        );
        const lost = late
          .filter(({ layer }) => !served.has(places.of(layer)))
          .flatMap((each) => lateFinding(app, each, places));
        return [...lost, ...findingsOf(app, readings, places, overlaps)];
      }),
  };
};

/** The Express and Hono routes of an application. Its tests are no part of it, unless it has no others. */
export const frameworkRoutesIn = (app: Application, names: readonly FrameworkName[]): FrameworkRoutes => {
  if (names.length === 0) return NO_FRAMEWORK_ROUTES;
  const own = app.modules.filter(({ file }) => app.named.has(file) || !IS_TEST.test(app.relative(file)));
  const routes = routesIn(app, own, names);
  return routes.cases > 0 || own.length === app.modules.length ? routes : routesIn(app, app.modules, names);
};
