import type { BodyFormat } from "../../../pattern/guard.js";
import { isPromise } from "../../fp.js";
import type { InternalReq } from "../../http/request/internal-req.js";
import { checkedLimits } from "../../http/request/options.js";
import type { BodyOptions } from "../../http/request/req.js";
import { define } from "../algebra/define.js";
import type { Filter } from "../algebra/filter.js";
import { type FilterResult, failIfRejected, type Shortcuts } from "../algebra/result.js";
import type { Nested } from "../parse/nest.js";
import type { InputOf } from "../schema/schema.js";
import { isSchema, type OutputOf, type Schema, validatorOf } from "../schema/schema.js";
import {
  type BodySpec,
  FORM_TYPE,
  MULTIPART_TYPE,
  type Read,
  readBytes,
  readForm,
  readJson,
  readMultipart,
  readStream,
  readText,
} from "./body-formats.js";
import { checkedMediaType } from "./content-type.js";

export interface NestedBodyOptions extends BodyOptions {
  /** The most levels of nesting to accept. */
  readonly depth?: number;
}

export interface JsonOptions extends NestedBodyOptions {
  /** The media types to read, in place of `application/json` and the `+json` types. `text/*` takes any text. */
  readonly types?: readonly string[];
}

export interface FormOptions extends NestedBodyOptions {
  /** The most keys to accept in a URL-encoded form, and the most groups that a form's keys may make. */
  readonly keys?: number;
  /** The most parts to accept in a multipart form. */
  readonly parts?: number;
}

type Body<T, Reads = unknown> = Filter<{ body: T }, unknown, Reads>;

/** The option of the typed client that sends a body of this format. */
type Sending<Format, Input> = Format extends "json"
  ? { json: Input }
  : Format extends "form"
    ? { form: Input | FormData | URLSearchParams }
    : { multipart: Input | FormData };

type AnyOptions = JsonOptions & FormOptions;

/** A reader with or without a schema, whose options come last. */
interface Validated<Format, Unchecked, Options, Input = Format extends "json" ? unknown : object> {
  <S extends Schema>(schema: S, options?: Options): Body<OutputOf<S>, Sending<Format, InputOf<S>>>;
  (options?: Options): Body<Unchecked, Sending<Format, Input>>;
  (schema: undefined, options: Options): Body<Unchecked, Sending<Format, Input>>;
}

const typesOf = (format: BodyFormat, types: unknown, schema: unknown): readonly string[] | undefined => {
  if (types === undefined) return format === "form" && schema ? [FORM_TYPE, MULTIPART_TYPE] : undefined;
  if (format === "json" && Array.isArray(types) && types.length > 0)
    return types.map((type) => checkedMediaType(type, "body.json"));
  throw new TypeError('Only body.json() takes types, as a list: { types: ["application/csp-report"] }');
};

const jsonThen =
  (spec: BodySpec): Shortcuts["testThen"] =>
  (req, next) => {
    let decided: FilterResult | Promise<unknown>;
    try {
      decided = readJson(req, spec, next);
    } catch (thrown) {
      decided = failIfRejected(thrown);
    }
    return isPromise(decided) ? decided : next(decided);
  };

const bodyFilter = <T>(format: BodyFormat, read: Read, given?: AnyOptions, schema?: unknown): Body<T> => {
  const { types: written, ...limits } = given ?? {};
  const options = given ? checkedLimits(limits) : {};
  const types = typesOf(format, written, schema);
  const validate = schema === undefined ? undefined : validatorOf(schema, `body.${format}`, true);
  const spec: BodySpec = { ...options, types, validate };
  const test = (req: InternalReq): FilterResult | Promise<FilterResult> => {
    try {
      return read(req, spec);
    } catch (thrown) {
      return failIfRejected(thrown);
    }
  };
  const description = { kind: "body", format, schema, options, ...(types && { types }) } as const;
  const shortcuts: Shortcuts = { only: "body", testThen: format === "json" ? jsonThen(spec) : undefined };
  return Object.assign(define<{ body: T }>(description, test, format !== "stream"), shortcuts);
};

const isOptions = (value: unknown): boolean =>
  typeof value === "object" &&
  value !== null &&
  !isSchema(value) &&
  Object.entries(value).every(
    ([key, each]) => typeof each === "number" || /^(?:limit|depth|types|keys|parts)$/.test(key),
  );

const validated = (format: BodyFormat, read: Read) => {
  // An inline `match` asks again for every request, and making a filter costs more than running it.
  const kept = new WeakMap<object, Body<never>>();
  return (first?: Schema | AnyOptions, options?: AnyOptions): Body<never> => {
    const known = options === undefined && first !== undefined && kept.get(first);
    if (known) return known;
    if (first === undefined || isOptions(first))
      return bodyFilter(format, read, options ?? (first as AnyOptions));
    const made = bodyFilter<never>(format, read, options, first);
    if (options === undefined) kept.set(first, made);
    return made;
  };
};

/**
 * Filters that give `{ body }`. The bytes are read once, so a later filter or case can read them again.
 * @example body.json(NewCar, { limit: 4096 })
 */
export const body = {
  /** JSON, sent as `application/json` or a `+json` type. Without a schema it is `unknown`. */
  json: /* @__PURE__ */ validated("json", readJson) as Validated<"json", unknown, JsonOptions>,
  /** A URL-encoded form; with a schema, also a multipart one. A repeated key is a list, and `a[b]` or `a.b` is nested. */
  form: /* @__PURE__ */ validated("form", readForm) as Validated<"form", Nested, FormOptions>,
  /** A `multipart/form-data` form, with its files in memory. Without a schema it is a `FormData`. */
  multipart: /* @__PURE__ */ validated("multipart", readMultipart) as Validated<
    "multipart",
    FormData,
    FormOptions
  >,
  /** Text of any type, decoded from the charset that it names. */
  text: (options?: BodyOptions): Body<string> => bodyFilter("text", readText, options),
  bytes: (options?: BodyOptions): Body<Uint8Array> => bodyFilter("bytes", readBytes, options),
  /** The bytes as they arrive. It has no limit unless given one, and can be read once. */
  stream: (options?: BodyOptions): Body<ReadableStream<Uint8Array>> =>
    bodyFilter("stream", readStream, options),
} as const;
