import { type FormField, shownItems } from "../parse/form-field.js";
import { type Issue, keysOf } from "./issue.js";

/** Where a schema found fault with a form. */
export interface Faults {
  readonly at: Map<FormField, Issue[]>;
  /** The values with an issue about some piece of them. */
  readonly inside: Set<FormField>;
}

export const faultsIn = (fields: FormField, issues: readonly Issue[]): Faults => {
  const faults: Faults = { at: new Map(), inside: new Set() };
  const shown = new Map<FormField, FormField[]>();
  const below = (field: FormField, key: string): FormField | undefined => {
    if (field.reading !== "list") return field.members?.get(key);
    if (!shown.has(field)) shown.set(field, shownItems(field));
    return shown.get(field)?.[Number(key)];
  };
  for (const issue of issues) {
    let field: FormField | undefined = fields;
    for (const key of keysOf(issue)) {
      if (field?.value !== undefined) faults.inside.add(field);
      field = field && below(field, key);
    }
    if (field && !faults.at.get(field)?.push(issue)) faults.at.set(field, [issue]);
  }
  return faults;
};

/** What zod, valibot and ArkType tell beside the standard's members. Without them an issue says nothing. */
interface Hints {
  readonly code?: unknown;
  readonly kind?: unknown;
  readonly type?: unknown;
  readonly expected?: unknown;
  /** The issues of a union's members. */
  readonly errors?: unknown;
  readonly issues?: unknown;
}

const CONSTRAINT =
  /^(?:too_big|too_small|invalid_format|invalid_string|not_multiple_of|(?:min|max|exact)Length|min|max|pattern|divisor)$/;

/** Whether the schema took the value for what it is, and refused its size or its form. */
export const breaksConstraint = (issue: Issue): boolean => {
  const { code, kind, errors, issues } = issue as Hints;
  const members = errors ?? issues;
  return (
    kind === "validation" ||
    CONSTRAINT.test(String(code)) ||
    (Array.isArray(members) && members.flat().some(breaksConstraint))
  );
};

export const wantsList = (issue: Issue): boolean =>
  /^(?:an )?(?:array|tuple)$/i.test(String((issue as Hints).expected));

/** valibot and ArkType take a list for an object, so offering one there would lose the value without a word. */
export const wantsObject = (issue: Issue): boolean =>
  /^(?:an )?object$/i.test(String((issue as Hints).expected));

/** Any other object would drop a list's items as unknown keys. */
export const wantsRecord = (issue: Issue): boolean => (issue as Hints).expected === "record";

export const wantsNumber = (issue: Issue): boolean =>
  /^(?:to_)?(?:number|bigint)$/.test(String((issue as Hints).expected ?? (issue as Hints).type));

/** In a tuple a place has a meaning, so gaps cannot be closed. */
export const wantsTuple = (issue: Issue): boolean =>
  (issue as Hints).expected === "tuple" || /tuple/.test(String((issue as Hints).type));

/** Whether it is known to be about one value alone. A function of the user's may also have looked at others. */
export const isOfOneValue = (issue: Issue): boolean => {
  const { code, kind, type } = issue as Hints;
  return typeof (code ?? kind) === "string" && !/custom|predicate|check|raw_/.test(`${code ?? type}`);
};
