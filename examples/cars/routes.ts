import {
  body,
  DELETE,
  GET,
  json,
  match,
  P,
  POST,
  param,
  path,
  query,
  type Req,
  redirect,
  reject,
  unmatched,
} from "routecase";
import { addCar, carsOf, findCar, listCars, NewCar, removeCar } from "./garage.ts";

const paged = query
  .int("page")
  .default(1)
  .refine(({ page }) => page >= 1, reject(400, "Pages count from 1"));

const noSuchCar = (carId: number) => reject(404, `There is no car ${carId}`);

export const routes = (req: Req) =>
  match(req)
    .with([GET, path()], () => redirect("/cars"))
    .with([GET, path("cars")], paged, ({ page }) => json(listCars(page)))
    .with([POST, path("cars")], body.json(NewCar), ({ body }) => {
      const car = addCar(body);
      return json(car, { status: 201, headers: { location: `/cars/${car.id}` } });
    })
    .with([GET, path("cars", param.int("carId"))], ({ carId }) => {
      const car = findCar(carId);
      return car ? json(car) : noSuchCar(carId);
    })
    // Move this case up by one, and route-lint reports that the `carId` case can never run.
    .with([GET, path("cars", param.string("brand"))], ({ brand }) => json(carsOf(brand)))
    .with([DELETE, path("cars", param.int("carId"))], ({ carId }) =>
      removeCar(carId) ? 204 : noSuchCar(carId),
    )
    .with(P._, unmatched)
    .exhaustive();
