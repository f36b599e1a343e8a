// Each statement fails to compile, with a message that holds the text of the comment above it.
import {
  ANY,
  bearer,
  Filter,
  filter,
  GET,
  given,
  header,
  json,
  match,
  mount,
  named,
  not,
  P,
  param,
  path,
  pipe,
  query,
  type Req,
  type Routes,
  reject,
  rest,
  returns,
  router,
  segment,
  unmatched,
} from "routecase";
import { client } from "routecase/client";
import { match as tsMatch } from "ts-pattern";
import { z } from "zod";

declare const req: Req;
declare const needsUser: Routes<{ orgId: number; user: string }>;
const car = path("cars", param.int("carId"));
const org = path("orgs", param.int("orgId"), rest());
const page = query.int("page");

// says: Property 'carID' does not exist on type '{ carId: number; }'
match(req).with([GET, car], ({ carID }) => json(carID));
// says: Property 'carID' does not exist on type '{ carId: number; page: number; }'
match(req).with([GET, car], page, ({ carID }) => json(carID));
// says: Property 'carID' does not exist on type '{ carId: number; }'
tsMatch(req).with([GET, car], ({ carID }) => json(carID));

// says: The name 'id' is already used in this path
path(param.int("id"), param.string("id"));
// says: The name 'a' is already used in this path
segment(param.int("a"), "-", param.int("a"));
// says: Nothing can follow rest(): it must be the last part of a path
path("files", rest(), "edit");
// says: A literal is one segment and cannot contain a slash: write path('a', 'b')
path("cars/new");

// says: To send data, return json(value)
match(req).with([GET, car], ({ carId }) => ({ carId }));
// says: To send data, return json(value)
match(req).with([GET, car], page, async ({ carId }) => ({ carId }));
// says: To send data, return json(value)
router().with([GET, car], () => [1, 2]);

const oneCase = match(req).with([GET, car], () => "car");
// says: Some requests match no case. Add .with(P._, unmatched) before .exhaustive()
oneCase.exhaustive();
// says: Some requests match no case. Add .with(P._, unmatched) before .exhaustive()
oneCase.with(P._, page, unmatched).exhaustive();

// says: The name 'page' is given twice: rename one with .map()
page.and(header.string("page"));
// says: The name 'page' is given twice: rename one with .map()
pipe(page, Filter.and(header.string("page")));
// says: The name 'carId' is given twice: rename one with .map()
match(req).with([GET, car], query.int("carId"), () => "car");
// says: A guard goes between one pattern and the handler: join filters with .and()
match(req).with([GET, car], page, bearer(String), () => "car");
// says: This function waits: use filterAsync() or .chainAsync()
filter(async () => ({ a: 1 }));
// says: This function waits: use filterAsync() or .chainAsync()
page.chain(async () => ({ a: 1 }));
// says: .map() cannot refuse a request: use .chain()
page.map((values) => (values.page > 0 ? values : reject(400)));

// says: Property 'user' is missing in type '{ orgId: number; }'
match(req).with([ANY, org], mount(needsUser));
// says: Property 'user' is missing in type '{ orgId: number; page: number; }'
match(req).with([ANY, org], page, mount(needsUser));

const mine = given(({ user }: { user: string }) => (user ? {} : reject(403)));
const signedIn = bearer((token) => token);
// says: The filter needs the value 'user', which nothing gives
match(req).with([GET, car], mine, () => "car");
// says: The filter needs the value 'user', which nothing gives
router().with([GET, car], page.or(not(mine)), () => "car");
// says: The filter needs the value 'user', which nothing gives
match(req).when(mine, () => "car");
// says: The value 'user' is given too late: put its filter before the one that needs it
match(req).with([GET, car], mine.and(signedIn), () => "car");
// says: The value 'user' is given with another type than the filter needs
match(req).with([GET, path(param.int("user"))], mine, () => "car");
// says: The value 'user' is given with another type than the filter needs
signedIn.optional().and(mine);
// says: The value 'user' is given with another type than the filter needs
pipe(query.int("user"), Filter.and(mine));
// says: The value 'user' is given with another type than the filter needs
query.int("user").flatMap(() => mine);
// says: The filter needs the value 'user', which only a case of routecase's match or router() can give
mine.run(req);
// says: The filter needs the value 'user', which only a case of routecase's match or router() can give
mine.task(req);
// says: The filter needs the value 'user', which only a case of routecase's match or router() can give
mine(req);
// says: This function waits: use givenAsync()
given(async () => ({ a: 1 }));
// says: .map() cannot refuse a request: use .chain()
page.map(() => json({}, 403));

const Shown = z.object({ id: z.number() });
// says: The handler's body for the status 200 does not fit its schema in returns()
returns({ 200: Shown }, () => json({ id: "7" }));
// says: The handler answers with the status 201, which returns() does not list
returns({ 200: Shown }, async () => json({ id: 7 }, 201));
// says: returns() gives the status 204 no body, but the handler sends one
returns({ 204: null }, () => json({ id: 7 }, 204));
// says: This type holds no table of routes. Remove the annotation Routes, Router or Reply that hides it
client<Routes>("https://cars.example");
// says: The filter needs the value 'user', which nothing gives
named({ car: [GET, car, mine] });
