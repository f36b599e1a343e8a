import type { StandardSchemaV1 } from "@standard-schema/spec";
import type { BodyFormat } from "../../../pattern/guard.js";
import { charsetOf } from "../../http/request/charset.js";
import type { InternalReq } from "../../http/request/internal-req.js";
import { parseJson } from "../../http/request/json-text.js";
import { checkedLimits } from "../../http/request/options.js";
import type { BodyOptions } from "../../http/request/req.js";
import { define } from "../algebra/define.js";
import type { Filter } from "../algebra/filter.js";
import { type FilterResult, failIfRejected, pass } from "../algebra/result.js";
import { parseFormData } from "../parse/multipart.js";
import { type Nested, nest } from "../parse/nest.js";
import { checkSchema, validate, validateFields } from "../parse/schema.js";
import { parsePairs } from "../parse/urlencoded.js";
import { mediaTypeOf, wrongType } from "./content-type.js";

export interface NestedBodyOptions extends BodyOptions {
  /** The most levels of nesting to accept. */
  readonly depth?: number;
}

export interface MultipartOptions extends BodyOptions {
  /** The most parts to accept. */
  readonly parts?: number;
}

type Body<T> = Filter<{ body: T }>;
type AnyOptions = NestedBodyOptions & MultipartOptions;
type Read = (
  req: InternalReq,
  options: AnyOptions,
  schema: StandardSchemaV1 | undefined,
) => FilterResult | Promise<FilterResult>;

/** A reader with or without a schema, whose options come last. */
interface Validated<Unchecked> {
  <S extends StandardSchemaV1>(schema: S, options?: NestedBodyOptions): Body<StandardSchemaV1.InferOutput<S>>;
  (options?: NestedBodyOptions): Body<Unchecked>;
  (schema: undefined, options: NestedBodyOptions): Body<Unchecked>;
}

const bodyFilter = <T>(
  format: BodyFormat,
  read: Read,
  given?: AnyOptions,
  schema?: StandardSchemaV1,
): Body<T> => {
  const options = given ? checkedLimits(given) : {};
  const test = (req: InternalReq): FilterResult | Promise<FilterResult> => {
    try {
      return read(req, options, schema);
    } catch (thrown) {
      return failIfRejected(thrown);
    }
  };
  return define({ kind: "body", format, schema, options: { ...options } }, test, format !== "stream");
};

/** Reads the bytes and hands them to `parse`. A refusal from either is the filter's rejection. */
const withBytes = (
  req: InternalReq,
  options: BodyOptions,
  parse: (bytes: Uint8Array) => FilterResult | Promise<FilterResult>,
): Promise<FilterResult> =>
  req.bytes(options).then((bytes) => {
    try {
      return parse(bytes);
    } catch (thrown) {
      return failIfRejected(thrown);
    }
  }, failIfRejected);

const JSON_TYPE = /^application\/(?:[^\s/]+\+)?json$/;

const readJson: Read = (req, options, schema) => {
  const type = mediaTypeOf(req);
  if (type !== "" && !JSON_TYPE.test(type)) return wrongType(type, "application/json");
  return withBytes(req, options, (bytes) => {
    // A request with neither type nor body is told that the body is missing.
    if (type === "" && bytes.length > 0) return wrongType(type, "application/json");
    const body = parseJson(req.decode(bytes), options.depth ?? req.exchange.config.limits.depth);
    return schema ? validate(schema, body) : pass({ body });
  });
};

const FORM_TYPE = "application/x-www-form-urlencoded";

const readForm: Read = (req, options, schema) => {
  if (mediaTypeOf(req) !== FORM_TYPE) return wrongType(mediaTypeOf(req), FORM_TYPE);
  return withBytes(req, options, (bytes) => {
    const sent = req.decode(bytes);
    // A form posted from a file ends in the file's blank lines; a line break in a value would be escaped.
    const text = /[\r\n]/.test(sent.slice(sent.trimEnd().length)) ? sent.trimEnd() : sent;
    const pairs = parsePairs(text, charsetOf(bytes, req.exchange.header("content-type")));
    const body = nest(pairs, "body", options.depth ?? req.exchange.config.limits.depth);
    return schema ? validateFields(schema, body, "body") : pass({ body });
  });
};

const MULTIPART_TYPE = "multipart/form-data";

const readMultipart: Read = (req, options) => {
  if (mediaTypeOf(req) !== MULTIPART_TYPE) return wrongType(mediaTypeOf(req), MULTIPART_TYPE);
  req.checkCoding();
  const { multipart, parts } = req.exchange.config.limits;
  return withBytes(req, { limit: options.limit ?? multipart }, (bytes) =>
    pass({
      body: parseFormData(bytes, req.exchange.header("content-type") as string, options.parts ?? parts),
    }),
  );
};

const readText: Read = (req, options) =>
  withBytes(req, options, (bytes) => pass({ body: req.decode(bytes) }));
const readBytes: Read = (req, options) => withBytes(req, options, (body) => pass({ body }));
const readStream: Read = (req, options) => pass({ body: req.stream(options) });

const isOptions = (value: object): boolean =>
  Object.getPrototypeOf(value) === Object.prototype &&
  Object.keys(value).every((key) => key === "limit" || key === "depth");

const validated =
  (format: BodyFormat, read: Read) =>
  (first?: StandardSchemaV1 | NestedBodyOptions, options?: NestedBodyOptions): Body<never> => {
    if (first === undefined || isOptions(first))
      return bodyFilter(format, read, options ?? (first as AnyOptions));
    checkSchema(first, `body.${format}`);
    return bodyFilter(format, read, options, first as StandardSchemaV1);
  };

/**
 * Filters that give `{ body }`. The bytes are read once, so a later filter or case can read them again.
 * @example body.json(NewCar, { limit: 4096 })
 */
export const body = {
  /** JSON, sent as `application/json` or a `+json` type. Without a schema it is `unknown`. */
  json: /* @__PURE__ */ validated("json", readJson) as Validated<unknown>,
  /** A URL-encoded form. A repeated key is a list, and `a[b]` or `a.b` is nested. */
  form: /* @__PURE__ */ validated("form", readForm) as Validated<Nested>,
  /** A `multipart/form-data` form, with its files in memory. */
  multipart: (options?: MultipartOptions): Body<FormData> => bodyFilter("multipart", readMultipart, options),
  /** Text of any type, decoded from the charset that it names. */
  text: (options?: BodyOptions): Body<string> => bodyFilter("text", readText, options),
  bytes: (options?: BodyOptions): Body<Uint8Array> => bodyFilter("bytes", readBytes, options),
  /** The bytes as they arrive. It has no limit unless given one, and can be read once. */
  stream: (options?: BodyOptions): Body<ReadableStream<Uint8Array>> =>
    bodyFilter("stream", readStream, options),
} as const;
