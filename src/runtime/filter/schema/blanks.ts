// `Number("")` is 0, so a schema that coerces makes a number of a blank field, and reports nothing.
import { dataOf, type FormField, isBlank, type Reading, shownItems } from "../parse/form-field.js";
import { faultsIn } from "./faults.js";
import { probe, type Trials } from "./trials.js";

const isZero = (value: unknown): boolean => value === 0 || value === 0n;

const isNotANumber = (value: unknown): boolean =>
  Number.isNaN(value instanceof Date ? value.getTime() : value);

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

/** Of blanks that gave 0 or `false`, those that were coerced: "0" gives 0 or `true`. A length would be 1. */
function* coercedInPlace(fields: FormField, blanks: FormField[]): Trials<FormField[]> {
  if (blanks.length === 0) return [];
  const result = yield* probe(dataOf(fields, standingIn(blanks, "0")));
  if (result.issues) {
    const { at } = faultsIn(fields, result.issues);
    return blanks.filter((field) => !at.has(field));
  }
  const outputs = outputsOfBlanks(fields, result.value);
  return blanks.filter((field) => isZero(outputs.get(field)) || outputs.get(field) === true);
}

const MOST_PROBES = 32;

/** Of blanks that a transform has moved or dropped, those that became one of the output's zeros. */
function* coercedElsewhere(fields: FormField, blanks: FormField[], output: unknown): Trials<FormField[]> {
  const zeros = blanks.length > 0 ? countZeros(output) : 0;
  function* zerosWith(some: FormField[], text: string): Trials<number | undefined> {
    const result = yield* probe(dataOf(fields, standingIn(some, text)));
    return result.issues ? undefined : countZeros(result.value);
  }
  const coerced: FormField[][] = [];
  const pending = zeros > 0 ? [blanks] : [];
  for (let probes = 0; probes < MOST_PROBES && pending.length > 0; probes++) {
    const some = pending.pop() as FormField[];
    const left = yield* zerosWith(some, "1");
    if (left !== undefined && left >= zeros) continue;
    const half = some.length >> 1;
    if (half > 0) pending.push(some.slice(half), some.slice(0, half));
    else if (left !== undefined && ((yield* zerosWith(some, "0")) ?? 0) >= zeros) coerced.push(some);
  }
  return coerced.flat();
}

/** Makes absent each blank field of which a schema made a number or `false`. Tells whether there was one. */
export function* dropCoercedBlanks(fields: FormField, output: unknown): Trials<boolean> {
  const outputs = outputsOfBlanks(fields, output);
  if (outputs.size === 0) return false;
  const where = (holds: (value: unknown, field: FormField) => boolean): FormField[] =>
    [...outputs].filter(([field, value]) => holds(value, field)).map(([field]) => field);
  const inPlace = where((value, { settled }) => isZero(value) || (value === false && !settled));
  let coerced = [...where(isNotANumber), ...(yield* coercedInPlace(fields, inPlace))];
  if (coerced.length === 0) {
    const moved = where((value) => typeof value !== "string" && value !== false && !isZero(value));
    coerced = yield* coercedElsewhere(fields, moved, output);
  }
  for (const field of coerced) {
    const without: Reading[] = field.readings.includes("hole") ? ["hole", "absent"] : ["absent"];
    // Where the schema needs the field, `false` will do, but 0 will not.
    field.readings = [outputs.get(field) === false ? field.reading : "absent", ...without];
    field.reading = without[0] as Reading;
    field.settled = false;
  }
  return coerced.length > 0;
}
