// Parcel lockers in warp's style: small filters, joined with `and` and `or`, and one place for rejections.
import {
  bearer,
  body,
  cookie,
  DELETE,
  GET,
  json,
  match,
  P,
  PUT,
  param,
  path,
  pipe,
  query,
  type Req,
  recover,
  reject,
  unmatched,
} from "routecase";
import { z } from "zod";

const parcels = new Map<number, { to: string; courier: string }>();
const couriers = new Map([["kim-token", "kim"]]);

const byToken = bearer((token) => couriers.get(token));
const byCookie = cookie.string("token").chain(({ token }) => {
  const user = couriers.get(token);
  return user ? { user } : reject(403, "This cookie is not a courier's");
});
const courier = byToken.or(byCookie);

const limit = query
  .int("limit")
  .default(10)
  .refine(({ limit }) => limit > 0, reject(400, "The limit must be above 0"));
const parcel = body.json(z.object({ to: z.string() }), { limit: 1024 });
const locker = path("lockers", param.int("number"));

const lockers = (req: Req) =>
  match(req)
    .with([GET, path("lockers")], limit, ({ limit }) => json([...parcels.keys()].slice(0, limit)))
    .with([PUT, locker], courier.and(parcel), ({ number, user, body }) => {
      if (parcels.has(number)) return reject(409, "This locker is full");
      parcels.set(number, { to: body.to, courier: user });
      return json(parcels.get(number), 201);
    })
    .with([DELETE, locker], courier, ({ number }) => (parcels.delete(number) ? 204 : reject(404)))
    .with(P._, unmatched)
    .exhaustive();

export const routes = pipe(
  lockers,
  recover(({ status, detail }) => json({ error: detail ?? "Refused", status })),
);
