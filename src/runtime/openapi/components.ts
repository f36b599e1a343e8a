import type { StandardJSONSchemaV1 } from "@standard-schema/spec";
import { COMPONENTS, hoisted } from "./references.js";
import type { JsonSchema, OpenApiOptions, SecurityScheme, Side } from "./types.js";
import { libraryOptionsFor } from "./vendors.js";

const asText = (_key: string, value: unknown): unknown => (typeof value === "bigint" ? `${value}` : value);

/** A copy as JSON holds it, with big integers as `json()` writes them. */
export const asJson = <T>(value: T): T => JSON.parse(JSON.stringify(value, asText));

/** Schemas that allow a value if one of them does, as one. */
export const anyOf = (schemas: readonly JsonSchema[]): JsonSchema => {
  const members = schemas.flatMap((schema) =>
    schema.anyOf && Object.keys(schema).length === 1 ? (schema.anyOf as JsonSchema[]) : schema,
  );
  const distinct = [...new Map(members.map((schema) => [JSON.stringify(schema), schema])).values()];
  return distinct.length === 1 ? (distinct[0] as JsonSchema) : { anyOf: distinct };
};

/** The schemas and security schemes that the operations of one document refer to. */
export class Components {
  readonly schemas: Map<string, JsonSchema> = new Map();
  readonly securitySchemes: Map<string, SecurityScheme> = new Map();
  readonly #converted = { input: new Map<unknown, JsonSchema>(), output: new Map<unknown, JsonSchema>() };
  readonly #converter: OpenApiOptions["converter"];
  readonly #warn: (message: string) => void;

  constructor(converter: OpenApiOptions["converter"], warn: (message: string) => void) {
    this.#converter = converter;
    this.#warn = warn;
  }

  /** The JSON Schema of a user's schema. `place` names its first use, for a warning. */
  schemaOf(schema: unknown, side: Side, place: string): JsonSchema {
    const known = this.#converted[side];
    const note = (problem: string): void => this.#warn(`The schema of ${place} ${problem}`);
    if (!known.has(schema)) known.set(schema, hoisted(this.#convert(schema, side, note), this.schemas));
    return known.get(schema) as JsonSchema;
  }

  #convert(schema: unknown, side: Side, note: (problem: string) => void): JsonSchema {
    const standard = (schema as Partial<StandardJSONSchemaV1>)["~standard"];
    const own = (): object | undefined => {
      if (!standard?.jsonSchema) return undefined;
      const libraryOptions = libraryOptionsFor(standard.vendor, side, note);
      return standard.jsonSchema[side in standard.jsonSchema ? side : "input"]({
        target: "draft-2020-12",
        libraryOptions,
      });
    };
    let reason = "has no ~standard.jsonSchema";
    for (const attempt of [own, () => this.#converter?.(schema as never, { side })]) {
      try {
        const converted = attempt();
        if (converted) return asJson(converted) as JsonSchema;
      } catch (thrown) {
        reason = `could not be converted (${JSON.stringify(String(thrown))})`;
      }
    }
    note(`${reason}, so it is written as {}. The option "converter" can supply one`);
    return {};
  }

  /** A schema of our own, under this name unless a user's has it. */
  define(name: string, schema: JsonSchema): JsonSchema {
    return hoisted({ $ref: `#/$defs/${name}`, $defs: { [name]: schema } }, this.schemas);
  }

  /** What a reference to a component stands for. Any other schema stands for itself. */
  resolve(schema: JsonSchema): JsonSchema {
    const seen = new Set([schema]);
    for (const { $ref } of seen) {
      const target = typeof $ref === "string" && this.schemas.get($ref.replace(COMPONENTS, ""));
      if (target) seen.add(target);
    }
    return [...seen].at(-1) as JsonSchema;
  }

  /** The name under which operations ask for this scheme. */
  schemeNamed(wanted: string, scheme: SecurityScheme): string {
    const base = wanted.replace(/[^\w.-]/g, "_");
    for (let count = 1; ; count++) {
      const name = count > 1 ? `${base}${count}` : base;
      if (!this.securitySchemes.has(name)) this.securitySchemes.set(name, scheme);
      if (JSON.stringify(this.securitySchemes.get(name)) === JSON.stringify(scheme)) return name;
    }
  }
}
