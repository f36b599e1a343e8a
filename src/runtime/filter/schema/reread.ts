import { dataOf, type FormField, type Reading } from "../parse/form-field.js";
import {
  breaksConstraint,
  type Faults,
  faultsIn,
  wantsList,
  wantsObject,
  wantsRecord,
  wantsTuple,
} from "./faults.js";
import type { Issue } from "./issue.js";
import { probe, type Trials } from "./trials.js";

/** The first item of text that a schema might split into a list. */
const firstItem = (text: string): string | undefined =>
  (/[,;|\s]/.test(text) ? /[^,;|\s]+/ : /[\p{L}\p{N}]+/u).exec(text)?.[0];

/**
 * The refused values that the schema splits itself: it takes their first item as text. As a list of one, `a,b,c`
 * would get past its checks as a single item.
 */
function* splitBySchema(fields: FormField, { at }: Faults): Trials<Set<FormField>> {
  const standIns = new Map<FormField, string>();
  for (const [field, issues] of at) {
    const { value, reading, readings, settled } = field;
    if (typeof value !== "string" || settled || reading !== "value" || !readings.includes("list")) continue;
    const item = issues.some((issue) => wantsList(issue) || breaksConstraint(issue))
      ? value
      : firstItem(value);
    if (item !== undefined && item !== value) standIns.set(field, item);
  }
  if (standIns.size === 0) return new Set();
  const { issues = [] } = yield* probe(dataOf(fields, standIns));
  const still = faultsIn(fields, issues).at;
  return new Set([...standIns.keys()].filter((field) => !still.has(field)));
}

const isShape = (reading: Reading): boolean => reading === "list" || reading === "object";

/** The reading to try after one that was refused, if there is one that could be what the sender meant. */
const nextReading = (
  field: FormField,
  issues: readonly Issue[],
  takenApart: boolean,
): Reading | undefined => {
  const keepsShape = takenApart || issues.some(breaksConstraint);
  const noList = issues.some((issue) => wantsObject(issue) || (field.members && wantsTuple(issue)));
  const fits = (reading: Reading): boolean =>
    !isShape(reading) || (!keepsShape && (reading === "list" ? !noList : issues.some(wantsRecord)));
  return field.readings.slice(field.readings.lastIndexOf(field.reading) + 1).find(fits);
};

/** Gives each field that a schema refused its next reading, or else its first again. Tells whether any changed. */
export function* rereadRefused(fields: FormField, issues: readonly Issue[]): Trials<boolean> {
  const faults = faultsIn(fields, issues);
  // An empty value whose pieces are refused is refused.
  for (const field of faults.inside)
    if (field.value === "" && !faults.at.has(field)) faults.at.set(field, []);
  const split = yield* splitBySchema(fields, faults);
  let changed = false;
  for (const [field, own] of faults.at) {
    if (field.settled) continue;
    const next = nextReading(field, own, split.has(field) || faults.inside.has(field));
    // "Too few items" says more than "not a list".
    const stays = isShape(field.reading) && own.some(breaksConstraint);
    const reading = next ?? (stays ? field.reading : (field.readings[0] as Reading));
    changed ||= reading !== field.reading;
    field.reading = reading;
    field.settled = next === undefined;
  }
  return changed;
}
