import type { StandardSchemaV1 } from "@standard-schema/spec";
import { type FieldError, Rejection } from "../../http/rejection.js";
import { clipped } from "../../http/request/clipped.js";

export type Issue = StandardSchemaV1.Issue;
export type Result = StandardSchemaV1.Result<unknown>;

export interface Validator {
  (value: unknown): Result | Promise<Result>;
  /** Whether a function of the user's may change a value. Absent where that is not known. */
  transforms?(): boolean;
}

/** A list of faults is cut here, and each is clipped, so that no request can ask for a huge answer. */
export const MOST_ERRORS = 100;

export const keysOf = ({ path = [] }: Issue): string[] =>
  Array.from(path, (step) => String(typeof step === "object" ? step.key : step));

/** The rejection for what a schema refused. The issues may be only `some` of those that it would find. */
export const invalid = (issues: readonly Issue[], place: "query" | "body", some = false): Rejection => {
  const errors = Array.from({ length: Math.min(issues.length, MOST_ERRORS) }, (_, at): FieldError => {
    const issue = issues[at] as Issue;
    const field = clipped(
      keysOf(issue)
        .map((key) => clipped(key, 100))
        .join("."),
      200,
    );
    return { in: place, field, detail: clipped(String(issue.message), 500) };
  });
  const fields = [...new Set(errors.map(({ field }) => field || `the ${place} as a whole`))].join(", ");
  const unlisted = issues.length - errors.length;
  const detail = `The ${place} is not valid: ${clipped(fields, 2000)}${unlisted > 0 ? `, and ${some ? "many" : unlisted} more` : ""}`;
  return new Rejection(place === "body" ? 422 : 400, detail, { errors });
};

/** The rejection for a key of a query or form that cannot be read. */
export const unreadable = (place: "query" | "body", key: string, detail: string): Rejection => {
  const field = clipped(key);
  return new Rejection(400, `The field ${JSON.stringify(field)} ${detail}`, {
    errors: [{ in: place, field, detail }],
  });
};
