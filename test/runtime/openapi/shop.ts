// Routes with every kind of pattern and filter, and with schemas of three libraries.
import { toStandardJsonSchema } from "@valibot/to-json-schema";
import { type } from "arktype";
import {
  ANY,
  accepts,
  apiKey,
  basic,
  bearer,
  body,
  contentType,
  cookie,
  cors,
  DELETE,
  documented,
  GET,
  header,
  json,
  match,
  merge,
  method,
  mount,
  named,
  negotiate,
  P,
  PATCH,
  POST,
  PUT,
  param,
  path,
  pipe,
  query,
  rest,
  returns,
  router,
  segment,
  template,
  unmatched,
} from "routecase";
import * as v from "valibot";
import { z } from "zod";

const Car = z
  .object({ id: z.int().min(1), model: z.string().min(1), built: z.coerce.date() })
  .meta({ id: "Car" });
const Folder = z.object({
  name: z.string(),
  size: z.coerce.bigint(),
  get inside() {
    return z.array(Folder).max(2).optional();
  },
});
const Owner = type({ name: "string > 0", "age?": "0 <= number.integer < 150" });
const Note = toStandardJsonSchema(v.object({ text: v.string(), kind: v.picklist(["a", "b"]) }));
const Search = z.object({
  q: z.string().min(1),
  limit: z.coerce.number().int().min(1).max(50).default(20),
  tag: z.array(z.string().min(1)).optional(),
  range: z.object({ from: z.coerce.number().int() }).optional(),
});

const ok = () => json({});
const known = (key) => key === "secret";
const car = { id: 7, model: "DS", built: new Date(0) };

const cars = (req) =>
  match(req)
    .with(
      [GET, path()],
      query.int("page").default(1).and(query.flag("sold")),
      returns({ 200: z.array(Car) }, () => json([car])),
    )
    .with(
      [POST, path()],
      bearer(known).and(body.json(Car)),
      documented(
        { summary: "Add a car", operationId: "addCar" },
        returns({ 201: Car }, ({ body }) => json(body, 201)),
      ),
    )
    .with(
      [GET, path(param.int("carId"))],
      returns({ 200: Car, 404: null }, () => json(car)),
    )
    .with(
      [DELETE, path(param.int("carId"))],
      basic((_, key) => known(key)).or(apiKey({ header: "X-Key" }, known)),
      returns({ 204: null }, () => 204),
    )
    .with(
      [method("PUT", "PATCH"), path(param.int("carId"), "owner")],
      body.json(Owner).or(body.form(z.object({ name: z.string().min(1) }))),
      ok,
    )
    .with(P._, unmatched)
    .exhaustive();

const values = router()
  .with([GET, template("/of/{n:number}/{big:bigint}/{flag:boolean}/{id:uuid}")], ok)
  .with(
    [GET, path("when", param.date("day"), param.dateTime("at"))],
    query.date("since").default(new Date(0)),
    ok,
  )
  .with([GET, path("docs", param.oneOf("lang", ["en", "fr"]), segment(param.stem("name"), ".md"))], ok)
  .with([GET, path("plates", param.regex("plate", /[a-c]{2}x\d+/i))], ok)
  .with([GET, path("é ?", rest.string("file"))], ok)
  .with(
    [GET, path("lists")],
    query
      .int("id")
      .list()
      .and(query.oneOf("by", ["a", "b"]).list({ separator: "," })),
    ok,
  )
  .with([GET, path("search")], query.schema(Search), ok)
  .with(
    [GET, path("fields")],
    header
      .int("X-Count")
      .and(cookie.oneOf("theme", ["light", "dark"]))
      .and(header.is("x-v", "2")),
    ok,
  )
  .with([GET, path("report")], negotiate(["text/csv", "application/json"]), ({ type }) =>
    json({}, { headers: { "content-type": type } }),
  )
  .with([GET, path("page")], accepts("text/html"), () =>
    json({}, { headers: { "content-type": "text/html" } }),
  )
  .with(
    [GET, path("me")],
    bearer(known, { scheme: "Token" }).and(apiKey({ cookie: "key" }, known).optional()),
    ok,
  )
  .with(
    [POST, path("folders")],
    body.json(Folder),
    returns({ 200: Folder }, ({ body }) => json(body)),
  )
  .with([POST, path("notes")], body.json(Note), ok)
  .with([POST, path("notes")], contentType("text/csv").and(body.text()), ok)
  .with([PUT, path("blob")], body.bytes(), ok)
  .with([POST, path("photos")], body.multipart(z.object({ title: z.string().min(1), photo: z.file() })), ok)
  .with([PATCH, path("form")], body.form(z.object({ owner: z.object({ name: z.string().min(1) }) })), ok)
  .otherwise(unmatched);

const links = named({
  home: [GET, path()],
  user: [GET, path("users", param.string("name")), query.int("n").optional()],
});
const pages = (req) =>
  match(links.parse(req))
    .with({ name: "home" }, documented({ summary: "The front page" }, ok))
    .with({ name: "user" }, ok)
    .with({ name: "unmatched" }, ({ rejection }) => rejection)
    .exhaustive();

const orgs = router()
  .with([ANY, path("orgs", param.int("carId"), "cars", rest())], documented({ tags: ["cars"] }, mount(cars)))
  .otherwise(unmatched);

export const shop = pipe(merge(orgs, values, pages), cors({ origins: "*" }));
