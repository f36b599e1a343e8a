import type { Values } from "../../pattern/extract.js";
import type { FilterDescription } from "../../pattern/guard.js";
import { valueIn } from "./href.js";
import { escaped, present, spell, Unwritable } from "./spelling.js";

export type QueryValue = Extract<FilterDescription, { kind: "value" }>;

/** What a filter reads from the query. */
export interface QueryReads {
  readonly fields: readonly QueryValue[];
  /** Whether it has a `query.schema`, whose values stand under `query`. */
  readonly schema: boolean;
  /** Whether a `.map` hides which query key a value came from. */
  readonly mapped: boolean;
}

const NOTHING: QueryReads = { fields: [], schema: false, mapped: false };

export const queryReadsOf = (filter: FilterDescription | undefined, optional = false): QueryReads => {
  switch (filter?.kind) {
    case "value":
      if (filter.source !== "query") return NOTHING;
      return { ...NOTHING, fields: [{ ...filter, optional: optional || filter.optional }] };
    case "query-schema":
      return { ...NOTHING, schema: true };
    case "and":
    case "or": {
      const left = queryReadsOf(filter.left, optional || filter.kind === "or");
      const right = queryReadsOf(filter.right, optional || filter.kind === "or");
      const fields = [...left.fields, ...right.fields];
      return { fields, schema: left.schema || right.schema, mapped: left.mapped || right.mapped };
    }
    case "map": {
      const inner = queryReadsOf(filter.inner, optional);
      return { ...inner, mapped: inner.schema || inner.fields.length > 0 };
    }
    case "recover":
    case "required":
      return queryReadsOf(filter.inner, optional || filter.kind === "recover");
    default:
      return NOTHING;
  }
};

const pair = (key: string, text: string): string => `${escaped(key, key)}=${escaped(key, text)}`;

export const writeField = (
  { name, codec, optional, list, separator }: QueryValue,
  value: unknown,
): string[] => {
  if ((value === undefined && optional) || (value === false && codec.type === "flag")) return [];
  if (list && !Array.isArray(value)) throw new Unwritable(name, "must be a list");
  const texts = (list ? (value as unknown[]) : [value]).map((item) => spell(name, codec, item));
  if (!separator || texts.length === 0) return texts.map((text) => pair(name, text));
  const joined = texts.join(separator);
  if (joined.split(separator).some((text, at) => text !== texts[at]))
    throw new Unwritable(name, `has an item that would be split at ${JSON.stringify(separator)}`);
  // A comma needs no escape, and reads better without.
  return [pair(name, joined).replaceAll("%2C", ",")];
};

const isGroup = (value: unknown): value is object =>
  Array.isArray(value) || (typeof value === "object" && value !== null && !isText(value));

const isText = (value: object): boolean =>
  value.toString !== Object.prototype.toString && typeof value.toString === "function";

/** Nested data in the form that `query.schema` reads. */
const writeNested = (key: string, value: unknown): string[] => {
  if (value === undefined) return [];
  if (!isGroup(value)) return [pair(key, present(key, value))];
  if (Array.isArray(value) && !value.some(isGroup)) {
    return value.map((item) => pair(value.length === 1 ? `${key}[]` : key, present(key, item)));
  }
  return Object.entries(value).flatMap(([name, inner]) => {
    // At the top, a key such as "hub.mode" is read whole by the schema that has it.
    if (name === "" || (key !== "" && /[[\]]/.test(name)))
      throw new Unwritable(key || "query", "has a key that a query cannot hold");
    return writeNested(key ? `${key}[${name}]` : name, inner);
  });
};

/** The query string, with its `?`, from which a filter takes these values. */
export const writeQuery = ({ fields, schema }: QueryReads, values: Values): string => {
  // Both sides of an `or` may read one key. The first that takes the value writes it.
  const written = new Map<string, string[] | Unwritable>();
  for (const field of fields) {
    if (Array.isArray(written.get(field.name))) continue;
    try {
      written.set(field.name, writeField(field, valueIn(values, field.name)));
    } catch (thrown) {
      if (!(thrown instanceof Unwritable)) throw thrown;
      written.set(field.name, thrown);
    }
  }
  const pairs = [...written.values()].flatMap((each) => {
    if (each instanceof Unwritable) throw each;
    return each;
  });
  const all = schema ? pairs.concat(writeNested("", values.query)) : pairs;
  return all.length > 0 ? `?${all.join("&")}` : "";
};
