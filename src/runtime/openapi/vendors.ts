import type { JsonSchema, Side } from "./types.js";

/** What JSON has no type for, as `json()` writes it and as a schema that coerces reads it. */
const SENT_AS: Readonly<Record<string, JsonSchema>> = {
  date: { type: "string", format: "date-time" },
  bigint: { type: "string", pattern: "^-?[0-9]+$" },
  file: { type: "string", format: "binary" },
  blob: { type: "string", format: "binary" },
};

interface ZodNode {
  readonly zodSchema: {
    readonly _zod: { readonly def: { type: string; coerce?: boolean; catchall?: unknown } };
  };
  readonly jsonSchema: JsonSchema;
}

interface ArkNode {
  readonly code: string;
  readonly base: JsonSchema;
  readonly domain?: string;
  readonly proto?: { readonly name: string };
}

interface ValibotNode {
  readonly valibotSchema: { readonly type: string };
  readonly errors?: readonly string[];
}

/**
 * The `libraryOptions` with which a library converts what it would otherwise throw on, such as a date. `note` is told
 * of a part that comes out wider than it is, or that no client can send.
 */
export const libraryOptionsFor = (
  vendor: string,
  side: Side,
  note: (problem: string) => void,
): Record<string, unknown> | undefined => {
  const sentAs = (type: string, coerces = false): JsonSchema | undefined => {
    const schema = Object.hasOwn(SENT_AS, type) ? { ...SENT_AS[type] } : undefined;
    if (!schema) note(`has a part (${type}) that JSON Schema cannot express, which is written as {}`);
    else if (side === "input" && !coerces && schema.format !== "binary") {
      note(`wants a ${type}, which arrives as a string: have the schema convert it`);
    }
    return schema;
  };
  switch (vendor) {
    case "zod":
      return {
        unrepresentable: "any",
        override({ zodSchema, jsonSchema }: ZodNode): void {
          const { type, coerce, catchall } = zodSchema._zod.def;
          if (/^(?:date|bigint|map|set|symbol|custom|function|transform)$/.test(type)) {
            Object.assign(jsonSchema, sentAs(type, coerce));
          }
          // No reply is put through its schema, so nothing strips other members.
          if (type === "object" && !catchall) delete jsonSchema.additionalProperties;
        },
      };
    case "arktype": {
      const fallback = ({ code, base, domain, proto }: ArkNode): JsonSchema => {
        const type = code === "date" ? code : (domain ?? proto?.name.toLowerCase());
        return { ...base, ...(type && sentAs(type)) };
      };
      return { fallback: { default: fallback } };
    }
    case "valibot":
      return {
        errorMode: "ignore",
        overrideSchema: ({ valibotSchema, errors }: ValibotNode) =>
          errors?.some((error) => error.includes(`"${valibotSchema.type}" schema`))
            ? sentAs(valibotSchema.type)
            : undefined,
      };
    default:
      return undefined;
  }
};
