import type { Codec } from "./codec.js";

export type BodyFormat = "json" | "form" | "multipart" | "text" | "bytes" | "stream";

/**
 * What a filter tests, as plain data for tools to read. A `schema` or `verify` is opaque: only its
 * identity means anything.
 * @example query.int("page").description.kind // "value"
 */
export type FilterDescription =
  /** `query.X`, `header.X`, `cookie.X`. An empty value is absent; `optional` also stands for a default. */
  | {
      readonly kind: "value";
      readonly source: "query" | "header" | "cookie";
      readonly name: string;
      readonly codec: Codec;
      readonly optional: boolean;
      readonly list: boolean;
      /** What also parts the items of a list within one value. */
      readonly separator?: string;
      /** What it gives where the value is absent. */
      readonly default?: unknown;
    }
  | { readonly kind: "query-schema"; readonly schema: unknown }
  /** The name is in lower case. */
  | { readonly kind: "header-is"; readonly name: string; readonly value: string }
  | { readonly kind: "host"; readonly name: string }
  | { readonly kind: "accepts" | "content-type"; readonly type: string }
  | {
      readonly kind: "body";
      readonly format: BodyFormat;
      readonly schema: unknown;
      readonly options: Readonly<Record<string, number | undefined>>;
      /** The media types that it reads, where they are not the usual ones. */
      readonly types?: readonly string[];
    }
  | {
      readonly kind: "auth";
      readonly scheme: "bearer" | "basic";
      readonly verify: unknown;
      /** The word before a bearer token, where it is not "Bearer". */
      readonly prefix?: string;
      /** Set where a request without credentials passes. */
      readonly optional?: boolean;
    }
  /** It gives a value and refuses no request, as a setting does. */
  | { readonly kind: "always"; readonly name: string }
  /** It runs a function that tools cannot see into. `chain` and `refine` are an `and` with one of these. */
  | {
      readonly kind: "custom";
      /** What its answer depends on: the request alone, or earlier values too. One such object stands for one function. */
      readonly sees?: "request" | "values";
      /** Where it reads credentials from, as an API key or a signed cookie does. */
      readonly credentials?: {
        readonly source: "header" | "cookie";
        readonly name: string;
        readonly optional: boolean;
      };
    }
  | { readonly kind: "and" | "or"; readonly left: FilterDescription; readonly right: FilterDescription }
  /** The rejection of a `required` filter passes unchanged through every combinator around it. */
  | { readonly kind: "not" | "map" | "recover" | "required"; readonly inner: FilterDescription };
