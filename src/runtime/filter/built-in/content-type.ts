import { essenceOf } from "../../../pattern/media-type.js";
import { Rejection } from "../../http/rejection.js";
import { clipped } from "../../http/request/clipped.js";
import type { InternalReq } from "../../http/request/internal-req.js";
import { define } from "../algebra/define.js";
import type { Filter } from "../algebra/filter.js";
import { type FilterResult, fail, PASSED } from "../algebra/result.js";

/** The request's `Content-Type` in lower case, without its parameters; "" where it has none. */
export const mediaTypeOf = (req: InternalReq): string => essenceOf(req.exchange.header("content-type") ?? "");

export const checkedMediaType = (type: string, caller: string): string => {
  const essence = typeof type === "string" ? essenceOf(type) : "";
  if (/^[^\s/]+\/[^\s/]+$/.test(essence)) return essence;
  throw new TypeError(
    `${caller}() takes a media type such as "application/json", not ${JSON.stringify(type)}`,
  );
};

/** Whether a request's type is the wanted one, which may end in a wildcard. */
export const isOfType = (given: string, wanted: string): boolean =>
  wanted.endsWith("/*")
    ? given !== "" && (wanted === "*/*" || given.startsWith(wanted.slice(0, -1)))
    : given === wanted;

export const wrongType = (given: string, wanted: string): FilterResult => {
  const detail = `must be ${wanted}, but is ${given === "" ? "missing" : clipped(given)}`;
  return fail(
    new Rejection(415, `The Content-Type ${detail}`, {
      errors: [{ in: "header", field: "content-type", detail }],
    }),
  );
};

/**
 * Selects requests whose body has this type, whatever its parameters; else 415. `image/*` takes any image.
 * @example contentType("text/csv").and(body.text())
 */
export const contentType = (type: string): Filter => {
  const wanted = checkedMediaType(type, "contentType");
  return define({ kind: "content-type", type: wanted }, (req) => {
    const given = mediaTypeOf(req);
    return isOfType(given, wanted) ? PASSED : wrongType(given, wanted);
  });
};
