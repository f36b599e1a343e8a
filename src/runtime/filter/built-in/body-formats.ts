import { essenceOf } from "../../../pattern/media-type.js";
import { Rejection, rejectionError } from "../../http/rejection.js";
import type { Next } from "../../http/request/body-reader.js";
import { charsetOf, decodeText } from "../../http/request/charset.js";
import type { InternalReq } from "../../http/request/internal-req.js";
import { NO_JSON, parseJson } from "../../http/request/json-text.js";
import { noteSent } from "../../http/request/sent.js";
import { type FilterResult, fail, failIfRejected, failUndecided, pass } from "../algebra/result.js";
import { dataOf, fieldsOf } from "../parse/form-field.js";
import { parseMultipart } from "../parse/multipart.js";
import { type FormValue, nest, type Submitted } from "../parse/nest.js";
import { parseForm } from "../parse/urlencoded.js";
import { unreadable, type Validator } from "../schema/issue.js";
import { validateFields, validateJson } from "../schema/validate.js";
import { isOfType, wrongType } from "./content-type.js";

/** All that a body filter was given. */
export interface BodySpec {
  readonly limit?: number;
  readonly depth?: number;
  readonly keys?: number;
  readonly parts?: number;
  readonly types?: readonly string[] | undefined;
  readonly validate?: Validator | undefined;
}

/** It may throw a `RejectionError`. */
export type Read = (req: InternalReq, spec: BodySpec) => FilterResult | Promise<FilterResult>;

export const FORM_TYPE = "application/x-www-form-urlencoded";
export const MULTIPART_TYPE = "multipart/form-data";
const JSON_TYPE = "application/json";

const isJson = (type: string): boolean => type === JSON_TYPE || /^application\/[^\s/]+\+json$/.test(type);

const isAmong = (type: string, types: readonly string[]): boolean =>
  types.some((wanted) => isOfType(type, wanted));

/** A result that has to wait goes on to `next`. */
export const readJson = <U = FilterResult>(
  req: InternalReq,
  { limit, depth, types, validate }: BodySpec,
  next?: Next<FilterResult, U>,
): FilterResult | Promise<U> => {
  const { limits } = req.exchange.config;
  const header = req.exchange.header("content-type") ?? "";
  const isUsual = header === JSON_TYPE;
  const type = isUsual ? JSON_TYPE : essenceOf(header);
  const fits = types ? isAmong(type, types) : isUsual || isJson(type);
  if (!fits && type !== "") return wrongType(type, types?.join(" or ") ?? JSON_TYPE);
  const parse = (bytes: Uint8Array): FilterResult | Promise<FilterResult> => {
    // A request with neither type nor body is told that the body is missing.
    if (bytes.length === 0) return fail(new Rejection(400, NO_JSON));
    if (!fits) return wrongType(type, types?.join(" or ") ?? JSON_TYPE);
    const body = parseJson(decodeText(bytes, charsetOf(bytes, isUsual ? "" : header)), depth ?? limits.depth);
    if (validate) return validateJson(req, validate, body, bytes.length);
    noteSent(req, body);
    return pass({ body });
  };
  return req.content(limit ?? limits.body, parse, failIfRejected, next);
};

const submitted = (req: InternalReq, { depth, keys }: BodySpec, pairs: Submitted["pairs"]): Submitted => {
  const { limits } = req.exchange.config;
  return { place: "body", pairs, depth: depth ?? limits.depth, groups: keys ?? limits.formKeys };
};

const unchecked = (req: InternalReq, form: Submitted): FilterResult => {
  const { root, faults } = nest(form);
  for (const fault of faults.values()) return failUndecided(unreadable("body", ...fault));
  const body = dataOf(fieldsOf(root, false));
  noteSent(req, body);
  return pass({ body });
};

const withParts = (
  req: InternalReq,
  { limit, parts }: BodySpec,
  use: (entries: [string, FormValue][]) => FilterResult | Promise<FilterResult>,
): Promise<FilterResult> => {
  const { limits } = req.exchange.config;
  const header = req.exchange.header("content-type") as string;
  const parse = (bytes: Uint8Array) => use(parseMultipart(bytes, header, parts ?? limits.parts));
  return req.content(limit ?? limits.multipart, parse, failIfRejected);
};

/** A browser sends a file with no name and no content for a file input that was left alone. */
const chosen = (entries: [string, FormValue][]): [string, FormValue][] =>
  entries.filter(([, value]) => typeof value === "string" || value.name !== "" || value.size > 0);

export const readForm: Read = (req, spec) => {
  const {
    validate,
    limit = req.exchange.config.limits.body,
    keys = req.exchange.config.limits.formKeys,
  } = spec;
  const header = req.exchange.header("content-type") ?? "";
  const type = essenceOf(header);
  if (validate && type === MULTIPART_TYPE) {
    return withParts(req, spec, (entries) => {
      // The larger limit of a multipart body is for its files.
      const size = entries.reduce(
        (sum, [, value]) => sum + (typeof value === "string" ? value.length : 0),
        0,
      );
      if (size > limit)
        throw rejectionError(413, `The form's text is larger than the limit of ${limit} bytes`);
      return validateFields(req, validate, submitted(req, spec, chosen(entries)));
    });
  }
  if (type !== FORM_TYPE) return wrongType(type, validate ? `${FORM_TYPE} or ${MULTIPART_TYPE}` : FORM_TYPE);
  const parse = (bytes: Uint8Array): FilterResult | Promise<FilterResult> => {
    const form = submitted(req, spec, parseForm(bytes, header, keys));
    return validate ? validateFields(req, validate, form) : unchecked(req, form);
  };
  return req.content(limit, parse, failIfRejected);
};

export const readMultipart: Read = (req, spec) => {
  const type = essenceOf(req.exchange.header("content-type") ?? "");
  if (type !== MULTIPART_TYPE) return wrongType(type, MULTIPART_TYPE);
  return withParts(req, spec, (entries) => {
    if (spec.validate) return validateFields(req, spec.validate, submitted(req, spec, chosen(entries)));
    const body = new FormData();
    for (const [name, value] of entries) body.append(name, value);
    return pass({ body });
  });
};

export const readText: Read = (req, { limit = req.exchange.config.limits.body }) =>
  req.text({ limit }).then((body) => pass({ body }), failIfRejected);

export const readBytes: Read = (req, { limit = req.exchange.config.limits.body }) =>
  req.reader.read(limit, (body) => pass({ body }), failIfRejected);

export const readStream: Read = (req, spec) => pass({ body: req.stream(spec) });
