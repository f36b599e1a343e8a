import { setOwn, type Values } from "../../../pattern/extract.js";

/** The most values that a `MakeValues` takes. */
export const MOST_VALUES = 6;

/** Makes the object of values that has the names of this shape. Names and values come last first. */
export type MakeValues = (shape: number, ...values: unknown[]) => Values;

const interpreted =
  (shapes: readonly (readonly string[])[]): MakeValues =>
  (shape, ...given) => {
    const names = shapes[shape] as readonly string[];
    const values: Values = {};
    for (let at = names.length - 1; at >= 0; at--) setOwn(values, names[at] as string, given[at]);
    return values;
  };

// Written plainly, `"__proto__":` would set the prototype.
const keyOf = (name: string): string => (name === "__proto__" ? '["__proto__"]' : JSON.stringify(name));

const generated = (shapes: readonly (readonly string[])[]): MakeValues => {
  const cases = shapes.map(
    (names, shape) => `case ${shape}:return{${names.map((name, at) => `${keyOf(name)}:v${at}`).reverse()}};`,
  );
  const params = Array.from({ length: MOST_VALUES }, (_, at) => `v${at}`);
  const make = new Function("shape", ...params, `switch(shape){${cases.join("")}}`) as MakeValues;
  // The engine throws optimized code away on meeting a case or a type that it has not seen, so it sees all now.
  for (const value of [0, "", 0, "", 0, "", 0, "", 0, ""]) {
    for (const shape of shapes.keys()) make(shape, ...params.map(() => value));
  }
  return make;
};

let forbidden = false;

/** One function of object literals for all shapes; a loop over the names where code cannot be generated. */
export const makeValuesFor = (shapes: readonly (readonly string[])[]): MakeValues => {
  try {
    if (!forbidden) return generated(shapes);
  } catch {
    // Workers and a Content Security Policy forbid it. Asking once is enough.
    forbidden = true;
  }
  return interpreted(shapes);
};
