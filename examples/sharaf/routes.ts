// A timetable in Sharaf's style: one pattern match for each group of routes, merged in order.
import { fromNullable, map } from "fp-ts/lib/Option.js";
import {
  body,
  GET,
  json,
  match,
  merge,
  P,
  POST,
  param,
  path,
  pipe,
  query,
  type Req,
  redirect,
  rest,
  unmatched,
} from "routecase";
import { z } from "zod";

const trains = [
  { number: 501, from: "Ghent", days: "weekdays", classes: ["first", "second"] },
  { number: 802, from: "Ghent", days: "weekends", classes: ["second"] },
];

const Search = z.object({ from: z.string(), seats: z.object({ class: z.string() }).optional() });
const Booking = z.object({ train: z.number().int(), passenger: z.string().min(1) });

const timetable = (req: Req) =>
  match(req)
    .with([GET, path()], [GET, path("home")], () => redirect("/trains/weekdays"))
    .with([GET, path("trains")], query.schema(Search), ({ query: { from, seats } }) =>
      json(trains.filter((train) => train.from === from && (!seats || train.classes.includes(seats.class)))),
    )
    .with([GET, path("trains", param.int("number"))], ({ number }) =>
      pipe(fromNullable(trains.find((train) => train.number === number)), map(json)),
    )
    .with([GET, path("trains", param.oneOf("days", ["weekdays", "weekends"]))], ({ days }) =>
      json(trains.filter((train) => train.days === days)),
    )
    .with([GET, path("stations", param.regex("code", /[A-Z]{3}/), rest("stops"))], (values) => json(values))
    .with(P._, unmatched)
    .exhaustive();

const bookings = (req: Req) =>
  match(req)
    .with([POST, path("bookings")], body.json(Booking), ({ body }) => json(body, 201))
    .with(P._, unmatched)
    .exhaustive();

export const routes = merge(timetable, bookings);
