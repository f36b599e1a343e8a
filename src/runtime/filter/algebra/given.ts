import type { InternalReq } from "../../http/request/internal-req.js";
import type { Req } from "../../http/request/req.js";
import { custom, define } from "./define.js";
import type { Filter } from "./filter.js";
import { type Earlier, merged } from "./result.js";
import { resultOfStep } from "./step.js";
import type { FilterReturn, Later, Passed, SyncReturn } from "./types.js";

const unmet = (what: string): never => {
  throw new TypeError(
    `given() needs ${what}, which no earlier filter gives. Only match and router() from "routecase" can hand ` +
      "it the values of a path or a mount, and only if they get the filter itself",
  );
};

/** Values that may lack the path's. Read as `undefined`, a missing one could equal another and pass a check. */
const throwingWhereAbsent = (values: object): object =>
  new Proxy(values, {
    get: (known, name) =>
      name in known || typeof name === "symbol" ? Reflect.get(known, name) : unmet(`"${name}"`),
    has: (known, name) => name in known || unmet(`"${String(name)}"`),
    getOwnPropertyDescriptor: (known, name) =>
      Reflect.getOwnPropertyDescriptor(known, name) ?? unmet(`"${String(name)}"`),
    ownKeys: () => unmet("a list of all values"),
  });

/** All the values that stand before a filter. Of two with one name, the nearer wins. */
const valuesBefore = (req: InternalReq, earlier: Earlier | undefined): object => {
  let values: object = {};
  for (let link = earlier; link; link = link.before) {
    values = merged(link.values, values);
    if (link.inCase) return merged(merged(req.scope.outer, link.outer), values);
  }
  return throwingWhereAbsent(values);
};

const ofValues = <Values, Needs>(
  read: (values: Needs, req: Req) => unknown,
  waits: boolean,
): Filter<Values, Needs> =>
  define(
    custom("values"),
    (req, earlier) => resultOfStep(() => read(valuesBefore(req, earlier) as Needs, req), req),
    waits,
  );

/**
 * A filter that sees the values of the path, of earlier filters and of the mounts around it. The type of `values`
 * is what it needs: a case that does not give that does not compile.
 * @example given(({ user, car }: { user: User; car: Car }) => (car.owner === user.id ? {} : reject(403)))
 */
export const given = <Needs, O extends FilterReturn>(
  read: (values: Needs, req: Req) => SyncReturn<O, "givenAsync()">,
): Filter<Passed<O>, Needs> => ofValues(read, false);

/**
 * `given` for a function that returns a promise or an fp-ts `TaskEither`.
 * @example givenAsync(async ({ carId }: { carId: number }) => ({ car: await loadCar(carId) }))
 */
export const givenAsync = <Needs, O extends FilterReturn>(
  read: (values: Needs, req: Req) => Later<O>,
): Filter<Passed<O>, Needs> => ofValues(read, true);
