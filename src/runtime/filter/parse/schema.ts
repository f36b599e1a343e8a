import type { StandardSchemaV1 } from "@standard-schema/spec";
import { andThen } from "../../fp.js";
import { type FieldError, Rejection } from "../../http/rejection.js";
import { type FilterResult, fail, pass } from "../algebra/result.js";
import type { NestedValue } from "./nest.js";

type Result = StandardSchemaV1.Result<unknown>;
type Place = "query" | "body";

/** A list of faults is cut here, so that a small request cannot ask for a huge answer. */
const MOST_ERRORS = 100;

export const checkSchema = (schema: unknown, caller: string): void => {
  if (typeof (schema as StandardSchemaV1 | undefined)?.["~standard"]?.validate !== "function") {
    throw new TypeError(`${caller}() takes a Standard Schema, such as one from zod or valibot`);
  }
};

const keysOf = ({ path = [] }: StandardSchemaV1.Issue): string[] =>
  path.map((step) => String(typeof step === "object" ? step.key : step));

const resultOf = (result: Result, place: Place): FilterResult => {
  if (!result.issues) return pass(place === "body" ? { body: result.value } : { query: result.value });
  const errors = result.issues
    .slice(0, MOST_ERRORS)
    .map((issue): FieldError => ({ in: place, field: keysOf(issue).join("."), detail: issue.message }));
  const fields = [...new Set(errors.map(({ field }) => field || `the ${place} as a whole`))].join(", ");
  const unlisted = result.issues.length - errors.length;
  const detail = `The ${place} is not valid: ${fields}${unlisted > 0 ? `, and ${unlisted} more` : ""}`;
  return fail(new Rejection(place === "body" ? 422 : 400, detail, { errors }));
};

export const validate = (schema: StandardSchemaV1, value: unknown): FilterResult | Promise<FilterResult> =>
  andThen(schema["~standard"].validate(value), (result) => resultOf(result, "body"));

const placesOf = (issues: readonly StandardSchemaV1.Issue[] = []): Set<string> =>
  new Set(issues.map((issue) => JSON.stringify(keysOf(issue))));

// valibot takes a list for an object, so offering one there would drop the value without a word.
const mayWantList = (issue: object): boolean => (issue as { expected?: unknown }).expected !== "Object";

/** `value` with each lone string at one of these places made a list; the places go into `changed`. */
const listedAt = (
  value: NestedValue,
  places: Set<string>,
  changed: Set<string>,
  at: string[] = [],
): NestedValue => {
  if (typeof value === "string") {
    const place = JSON.stringify(at);
    if (!places.has(place)) return value;
    changed.add(place);
    return [value];
  }
  const inside = (item: NestedValue, key: string): NestedValue =>
    listedAt(item, places, changed, [...at, key]);
  if (Array.isArray(value))
    return value.map((item, index) => (typeof item === "string" ? item : inside(item, `${index}`)));
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, inside(item, key)]));
};

/**
 * Validates a query or form. There `tag=a` is a list of one as much as a string, and a Standard Schema does
 * not say which it wants. So a string that it refuses is offered again as a list, and stays one if that helps.
 */
export const validateFields = (
  schema: StandardSchemaV1,
  value: NestedValue,
  place: Place,
): FilterResult | Promise<FilterResult> => {
  const check = (input: unknown): Result | Promise<Result> => schema["~standard"].validate(input);
  const result = andThen(check(value), (first) => {
    if (!first.issues) return first;
    const offered = new Set<string>();
    const listed = listedAt(value, placesOf(first.issues.filter(mayWantList)), offered);
    if (offered.size === 0) return first;
    return andThen(check(listed), (second) => {
      const faults = placesOf(second.issues);
      const helped = new Set([...offered].filter((at) => !faults.has(at)));
      if (helped.size === offered.size) return second;
      return helped.size === 0 ? first : check(listedAt(value, helped, new Set()));
    });
  });
  return andThen(result, (settled) => resultOf(settled, place));
};
