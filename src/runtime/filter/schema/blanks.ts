// `Number("")` is 0, so a schema that coerces makes a number of a blank field, and reports nothing.
import { dataOf, type FormField, isBlank, type Reading, shownItems } from "../parse/form-field.js";
import { faultsIn, wantsNumber } from "./faults.js";
import { probe, type Trials } from "./trials.js";

const isZero = (value: unknown): boolean => value === 0 || value === 0n;

const memberOf = (output: unknown, key: string | number): unknown =>
  typeof output === "object" && output !== null ? (output as Record<string, unknown>)[key] : undefined;

/** What a schema's output has in the place of each blank field. */
const outputsOfBlanks = (
  field: FormField,
  output: unknown,
  found = new Map<FormField, unknown>(),
): Map<FormField, unknown> => {
  if (field.reading === "absent" || field.reading === "hole") return found;
  if (field.value !== undefined)
    return isBlank(field) ? found.set(field, field.reading === "list" ? memberOf(output, 0) : output) : found;
  const inner = field.reading === "list" ? shownItems(field).entries() : (field.members ?? []);
  for (const [key, each] of inner) outputsOfBlanks(each, memberOf(output, key), found);
  return found;
};

const countZeros = (output: unknown): number => {
  const objects = new Set<unknown>([[output]]);
  let zeros = 0;
  for (const each of objects) {
    const listed = each instanceof Set || each instanceof Map;
    for (const value of listed ? each.values() : Object.values(each as object)) {
      if (isZero(value) || Number.isNaN(value)) zeros++;
      else if (typeof value === "object" && value !== null && !ArrayBuffer.isView(value)) objects.add(value);
    }
  }
  return zeros;
};

const standingIn = (blanks: readonly FormField[], text: string): Map<FormField, string> =>
  new Map(blanks.map((field) => [field, text]));

/** A value that can be compared with another of its kind, if it is a number, a date or a boolean. */
const scalarOf = (value: unknown): unknown =>
  value instanceof Date
    ? value.getTime()
    : /^(?:number|bigint|boolean)$/.test(typeof value)
      ? value
      : undefined;

/** Of blanks that gave such a value, those that were coerced: "0" gives the same, or `true`. A length would be 1. */
function* coercedInPlace(
  fields: FormField,
  blanks: FormField[],
  outputs: Map<FormField, unknown>,
): Trials<FormField[]> {
  if (blanks.length === 0) return [];
  const result = yield* probe(dataOf(fields, standingIn(blanks, "0")));
  if (result.issues) {
    const { at } = faultsIn(fields, result.issues);
    return blanks.filter((field) => !at.has(field) && isZero(outputs.get(field)));
  }
  const ofZero = outputsOfBlanks(fields, result.value);
  return blanks.filter((field) => {
    const [blank, zero] = [scalarOf(outputs.get(field)), scalarOf(ofZero.get(field))];
    return blank === false ? zero === true : zero === blank;
  });
}

/**
 * Of blanks that a transform has moved or dropped, those that became one of the output's zeros. They are found by
 * halving. What `mostProbes` cannot clear counts as one of them.
 */
function* coercedElsewhere(
  fields: FormField,
  blanks: FormField[],
  output: unknown,
  mostProbes: number,
): Trials<FormField[]> {
  const zeros = blanks.length > 0 ? countZeros(output) : 0;
  function* zerosWith(some: FormField[], text: string): Trials<number | undefined> {
    const result = yield* probe(dataOf(fields, standingIn(some, text)));
    return result.issues ? undefined : countZeros(result.value);
  }
  const coerced: FormField[][] = [];
  const pending = zeros > 0 ? [blanks] : [];
  for (let probes = 0; probes < mostProbes && pending.length > 0; probes++) {
    const some = pending.pop() as FormField[];
    const left = yield* zerosWith(some, "1");
    if (left !== undefined && left >= zeros) continue;
    const half = some.length >> 1;
    if (half > 0) pending.push(some.slice(half), some.slice(0, half));
    else if (left !== undefined && ((yield* zerosWith(some, "0")) ?? 0) >= zeros) coerced.push(some);
  }
  return [...coerced, ...pending].flat();
}

/** Leaves a field out. Unless that is `final`, it comes back where the schema needs it. */
const drop = (field: FormField, final: boolean): void => {
  const without: Reading[] = field.readings.includes("hole") ? ["hole", "absent"] : ["absent"];
  field.readings = [final ? "absent" : field.reading, ...without];
  field.reading = without[0] as Reading;
  field.settled = false;
};

/** Makes absent each blank field of which a schema made a number or `false`. Tells whether there was one. */
export function* dropCoercedBlanks(fields: FormField, output: unknown, mostProbes: number): Trials<boolean> {
  const outputs = outputsOfBlanks(fields, output);
  if (outputs.size === 0) return false;
  const where = (holds: (value: unknown, field: FormField) => boolean): FormField[] =>
    [...outputs].filter(([field, value]) => holds(value, field)).map(([field]) => field);
  const inPlace = where((value, { settled }) =>
    typeof value === "boolean" ? !value && !settled : scalarOf(value) !== undefined,
  );
  let coerced = [
    ...where((value) => Number.isNaN(scalarOf(value))),
    ...(yield* coercedInPlace(fields, inPlace, outputs)),
  ];
  if (coerced.length === 0) {
    const moved = where((value) => typeof value !== "string" && value !== false && !isZero(value));
    coerced = yield* coercedElsewhere(fields, moved, output, mostProbes);
  }
  // Where the schema needs the field, `false` will do, but 0 will not.
  for (const field of coerced) drop(field, outputs.get(field) !== false);
  return coerced.length > 0;
}

/**
 * The same for a form that was refused, and so has no output to look at: a 0 may be why, as in `min=5&max=`. Number
 * fields are those that refuse a letter as no number. One may still have a transform that means to take a blank.
 */
export function* dropBlankNumbers(fields: FormField, transforms: boolean): Trials<boolean> {
  const blanks = [...outputsOfBlanks(fields, undefined).keys()].filter(({ settled }) => !settled);
  if (blanks.length === 0) return false;
  const { issues = [] } = yield* probe(dataOf(fields, standingIn(blanks, "x")));
  const { at } = faultsIn(fields, issues);
  const numbers = blanks.filter((field) => at.get(field)?.some(wantsNumber));
  for (const field of numbers) drop(field, !transforms);
  return numbers.length > 0;
}

/** For a form whose blanks would take too many runs to tell apart. */
export const dropAllBlanks = (fields: FormField): boolean => {
  const blanks = [...outputsOfBlanks(fields, undefined).keys()];
  for (const field of blanks) drop(field, true);
  return blanks.length > 0;
};
