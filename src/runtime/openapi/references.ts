import type { JsonSchema } from "./types.js";

export const COMPONENTS = "#/components/schemas/";

const DATA = /^(?:const|default|enum|examples?)$/;
const SCHEMAS_BY_NAME = /^(?:properties|patternProperties|dependentSchemas|\$defs|definitions)$/;

const mapValues = (object: object, change: (value: unknown, key: string) => unknown): JsonSchema =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value, key)]));

const withReferences = (schema: unknown, change: (reference: string) => string): unknown => {
  if (typeof schema !== "object" || schema === null) return schema;
  const inside = (member: unknown): unknown => withReferences(member, change);
  if (Array.isArray(schema)) return schema.map(inside);
  return mapValues(schema, (value, keyword) => {
    if (keyword === "$ref" && typeof value === "string") return change(value);
    if (DATA.test(keyword)) return value;
    return SCHEMAS_BY_NAME.test(keyword) ? mapValues(value as object, inside) : inside(value);
  });
};

/** Where a reference within one schema leads: the key of a definition, or `ROOT`, then the way on from there. */
const ROOT = "#";
const targetOf = (reference: string, definitions: JsonSchema): [key: string, rest: string] | undefined => {
  if (reference !== ROOT && !reference.startsWith("#/")) return undefined;
  const [, pointer] = /^#\/(?:\$defs|%24defs|definitions)\/(.*)$/s.exec(reference) ?? [];
  if (pointer === undefined) return [ROOT, reference.slice(1)];
  if (Object.hasOwn(definitions, pointer)) return [pointer, ""];
  const [step = ""] = pointer.split("/");
  const key = step
    .replace(/(?:%[0-9a-f]{2})+/gi, decodeURIComponent)
    .replaceAll("~1", "/")
    .replaceAll("~0", "~");
  return [key, pointer.slice(step.length)];
};

/**
 * A schema whose definitions have moved into `components`, since `#` in a document means the document. A name that
 * another schema has gets a number.
 */
export const hoisted = (whole: JsonSchema, components: Map<string, JsonSchema>): JsonSchema => {
  const { $schema, $id, $defs, definitions: older, ...root } = whole;
  const definitions: JsonSchema = { ...(older as object), ...($defs as object) };
  withReferences([root, Object.values(definitions)], (reference) => {
    if (targetOf(reference, definitions)?.[0] === ROOT) definitions[ROOT] = root;
    return reference;
  });

  const counts = new Map<string, number>();
  const nameOf = (key: string): string => {
    const wanted = key === ROOT ? String(root.title ?? "Schema") : key.replace(/^__schema\d+$/, "Schema");
    return `${wanted.replace(/[^\w.-]/g, "_") || "Schema"}${counts.get(key) ?? ""}`;
  };
  const moved = (schema: unknown): JsonSchema =>
    withReferences(schema, (reference) => {
      const target = targetOf(reference, definitions);
      return target ? `${COMPONENTS}${nameOf(target[0])}${target[1]}` : reference;
    }) as JsonSchema;

  const keys = Object.keys(definitions);
  const clashes = (key: string, at: number): boolean => {
    const other = components.get(nameOf(key));
    if (keys.slice(0, at).some((earlier) => nameOf(earlier) === nameOf(key))) return true;
    return other !== undefined && JSON.stringify(other) !== JSON.stringify(moved(definitions[key]));
  };
  // A new name changes the definitions that refer to it, so all are compared again.
  for (let key = keys.find(clashes); key !== undefined; key = keys.find(clashes)) {
    counts.set(key, (counts.get(key) ?? 1) + 1);
  }
  for (const key of keys) components.set(nameOf(key), moved(definitions[key]));
  return ROOT in definitions ? { $ref: `${COMPONENTS}${nameOf(ROOT)}` } : moved(root);
};
