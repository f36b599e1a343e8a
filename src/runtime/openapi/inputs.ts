import { anyOf } from "./components.js";
import type { JsonSchema, Parameter } from "./types.js";

/** One kind of body that is taken. */
export interface Body {
  /** It may end in `/*`. */
  readonly type: string;
  /** `undefined` where only its type is tested. */
  readonly schema: JsonSchema | undefined;
  /** The type to name, where nothing else narrows `type`. */
  readonly usual?: string;
}

/** What some guards ask of a request, as far as OpenAPI can say it, and how they refuse one. */
export interface Inputs {
  readonly parameters: readonly Parameter[];
  /** Alternatives. `undefined` among them is a request without a body. */
  readonly bodies: readonly (Body | undefined)[];
  /** Alternatives, each the names of the schemes that it needs. */
  readonly security: readonly (readonly string[])[];
  /** Alternatives; none for any. */
  readonly hosts: readonly string[];
  /** The media types that a client may ask for. */
  readonly offers: readonly string[];
  readonly refusals: readonly (number | "4XX")[];
}

export const NOTHING: Inputs = {
  parameters: [],
  bodies: [undefined],
  security: [[]],
  hosts: [],
  offers: [],
  refusals: [],
};

const distinct = <T>(items: readonly T[]): T[] => [
  ...new Map(items.map((item) => [JSON.stringify(item), item])).values(),
];

const allOf = (a: JsonSchema | undefined, b: JsonSchema | undefined): JsonSchema | undefined => {
  const schemas = distinct([a, b]).filter((schema) => schema && Object.keys(schema).length > 0);
  return schemas.length > 1 ? { allOf: schemas } : (schemas[0] ?? a ?? b);
};

const joinedParameters = (
  a: Inputs,
  b: Inputs,
  both: (first: Parameter, second: Parameter) => Parameter,
  alone: (only: Parameter) => Parameter,
): Parameter[] => {
  const byPlace = new Map<string, Parameter[]>();
  for (const parameter of [...a.parameters, ...b.parameters]) {
    const place = `${parameter.in} ${parameter.name}`;
    byPlace.set(place, [...(byPlace.get(place) ?? []), parameter]);
  }
  return [...byPlace.values()].map(([first, second]) =>
    second ? both(first as Parameter, second) : alone(first as Parameter),
  );
};

const covers = (wide: string, narrow: string): boolean =>
  wide === narrow || wide === "*/*" || (wide.endsWith("/*") && narrow.startsWith(wide.slice(0, -1)));

const sharedBody = (a: Body | undefined, b: Body | undefined): (Body | undefined)[] => {
  if (!a || !b) return [a ?? b];
  const suffixed = (wide: Body, { type }: Body): boolean =>
    wide.type === "application/json" && type.endsWith("+json");
  const narrow = [a, b].find((one, at) => {
    const other = at === 0 ? b : a;
    return covers(other.type, one.type) || suffixed(other, one);
  });
  return narrow ? [{ ...narrow, schema: allOf(a.schema, b.schema) }] : [];
};

/** What is asked where both must pass. */
export const both = (a: Inputs, b: Inputs): Inputs => ({
  parameters: joinedParameters(
    a,
    b,
    (first, second) => ({
      ...first,
      required: first.required || second.required,
      schema: allOf(first.schema, second.schema) as JsonSchema,
    }),
    (only) => only,
  ),
  bodies: distinct(a.bodies.flatMap((first) => b.bodies.flatMap((second) => sharedBody(first, second)))),
  security: distinct(
    a.security.flatMap((first) => b.security.map((second) => distinct([...first, ...second]).sort())),
  ),
  hosts: b.hosts.length > 0 ? b.hosts : a.hosts,
  offers: b.offers.length > 0 ? b.offers : a.offers,
  refusals: distinct([...a.refusals, ...b.refusals]),
});

/** What is asked where one must pass. OpenAPI cannot tie parameters together, so those of one side are optional. */
export const either = (a: Inputs, b: Inputs): Inputs => ({
  parameters: joinedParameters(
    a,
    b,
    (first, second) => ({
      ...first,
      required: first.required && second.required,
      schema: anyOf([first.schema, second.schema]),
    }),
    (only) => ({ ...only, required: false }),
  ),
  bodies: distinct([...a.bodies, ...b.bodies]),
  security: distinct([...a.security, ...b.security]),
  hosts: a.hosts.length > 0 && b.hosts.length > 0 ? distinct([...a.hosts, ...b.hosts]) : [],
  offers: distinct([...a.offers, ...b.offers]),
  refusals: distinct([...a.refusals, ...b.refusals]),
});
