// Water levels in Tide's style: order-free tables, nested routers, state, configuration and middleware.
import {
  ANY,
  body,
  GET,
  json,
  mapAnswer,
  mount,
  P,
  POST,
  path,
  pipe,
  provide,
  rest,
  router,
  setting,
  template,
  unmatched,
} from "routecase";
import { z } from "zod";

const levels = setting<"levels", Map<string, number[]>>("levels");
const unit = setting("unit", { name: "m", perMetre: 1 });

const station = router<{ station: string }>({ order: "specific" })
  .with([GET, template("readings")], levels.and(unit), ({ levels, unit }, _req, { station }) =>
    json({ unit: unit.name, readings: (levels.get(station) ?? []).map((metres) => metres * unit.perMetre) }),
  )
  .with(
    [POST, template("readings")],
    levels.and(unit).and(body.json(z.number())),
    ({ levels, unit, body }, _req, { station }) => {
      levels.set(station, [...(levels.get(station) ?? []), body / unit.perMetre]);
      return 201;
    },
  )
  .with(P._, unmatched)
  .exhaustive();

const inCentimetres = pipe(station, provide(unit, { name: "cm", perMetre: 100 }));

// The widest cases stand first to show that the order of writing does not matter.
const site = router({ order: "specific" })
  .with(P._, unmatched)
  .with([GET, template("help/*")], ({ args: [topic] }) => `There is no help on "${topic}"`)
  .with([GET, template("help/units")], () => "Levels are in metres, or in centimetres under /cm")
  .with([ANY, path(template("stations/{station}"), rest())], mount(station))
  .with([ANY, path(template("cm/stations/{station}"), rest())], mount(inCentimetres))
  .exhaustive();

export const routes = pipe(
  site,
  provide(levels, new Map([["dover", [1.5, 6]]])),
  mapAnswer((answer) => answer.with({ headers: { "cache-control": "no-store" } })),
);
