/** A JSON Schema, draft 2020-12. */
export type JsonSchema = { [keyword: string]: unknown };

export interface Parameter {
  name: string;
  in: "path" | "query" | "header" | "cookie";
  required: boolean;
  schema: JsonSchema;
  description?: string;
  style?: string;
  explode?: boolean;
}

/** Bodies by their media type. */
export type Content = Record<string, { schema?: JsonSchema; encoding?: Record<string, object> }>;

export interface Operation {
  operationId?: string;
  summary?: string;
  description?: string;
  tags?: string[];
  deprecated?: boolean;
  parameters?: Parameter[];
  requestBody?: { required: boolean; content: Content };
  responses: Record<string, { description: string; content?: Content }>;
  security?: Record<string, string[]>[];
  servers?: { url: string }[];
}

export type SecurityScheme =
  | { type: "http"; scheme: "bearer" | "basic" }
  | { type: "apiKey"; in: "header" | "cookie"; name: string; description?: string };

/** The members of a document that are given, and not derived from routes. */
export interface DocumentHead {
  readonly info: { readonly title: string; readonly version: string; readonly [more: string]: unknown };
  readonly servers?: readonly { readonly url: string; readonly [more: string]: unknown }[];
  readonly tags?: readonly { readonly name: string; readonly [more: string]: unknown }[];
  readonly externalDocs?: { readonly url: string; readonly description?: string };
}

/**
 * An OpenAPI 3.1 document. It is plain data, and yours to change.
 * @example const paths = (document: OpenApiDocument) => Object.keys(document.paths);
 */
export type OpenApiDocument = { -readonly [Member in keyof DocumentHead]: DocumentHead[Member] } & {
  openapi: string;
  paths: Record<string, Record<string, Operation>>;
  components: { schemas: Record<string, JsonSchema>; securitySchemes: Record<string, SecurityScheme> };
};

/** Whether a schema is for what a client sends, or for what it gets. */
export type Side = "input" | "output";

/**
 * What `openapi` takes.
 * @example const options: OpenApiOptions = { info: { title: "Cars", version: "1.0.0" }, servers: [{ url: "/api" }] };
 */
export interface OpenApiOptions extends DocumentHead {
  /** Gives the JSON Schema of a schema that has no `~standard.jsonSchema`, or `undefined` if it cannot. */
  converter?(schema: never, use: { readonly side: Side }): object | undefined;
  /** Takes each sentence on what the document leaves out, in place of `console.warn`. */
  readonly onWarning?: (message: string) => unknown;
}
