import { z } from "zod";

export const NewCar = z.object({
  brand: z.string().min(1).max(100),
  model: z.string().min(1).max(100),
  year: z.int().min(1886),
});
export type NewCar = z.infer<typeof NewCar>;
export type Car = NewCar & { readonly id: number };

const PAGE_SIZE = 20;
const cars = new Map<number, Car>();
let lastId = 0;

export const listCars = (page: number): Car[] =>
  [...cars.values()].slice((page - 1) * PAGE_SIZE, page * PAGE_SIZE);

export const carsOf = (brand: string): Car[] =>
  [...cars.values()].filter((car) => car.brand.toLowerCase() === brand.toLowerCase());

export const findCar = (id: number): Car | undefined => cars.get(id);

export const addCar = (fields: NewCar): Car => {
  const car = { id: ++lastId, ...fields };
  cars.set(car.id, car);
  return car;
};

export const removeCar = (id: number): boolean => cars.delete(id);

addCar({ brand: "Volvo", model: "240", year: 1984 });
addCar({ brand: "Citroën", model: "DS", year: 1967 });
addCar({ brand: "Volvo", model: "P1800", year: 1963 });
