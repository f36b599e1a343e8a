import type { StandardSchemaV1 } from "@standard-schema/spec";
import { RejectionError } from "../../http/rejection.js";
import type { RequestCache } from "../../http/request/exchange.js";
import { checkQueryKeys, type InternalReq } from "../../http/request/internal-req.js";
import { define } from "../algebra/define.js";
import type { Filter } from "../algebra/filter.js";
import { failIfRejected } from "../algebra/result.js";
import { MALFORMED_ESCAPE, type Nested, nest } from "../parse/nest.js";
import { checkSchema, validateFields } from "../parse/schema.js";
import { type Pair, parsePairs } from "../parse/urlencoded.js";
import { type Fields, fieldRejection, fieldsIn } from "./field.js";

const pairsOf = (req: InternalReq): readonly Pair[] => {
  const cache: RequestCache & { pairs?: Pair[] } = req.cache;
  if (!cache.pairs) checkQueryKeys(req.exchange);
  cache.pairs ??= parsePairs(req.exchange.search);
  return cache.pairs;
};

const lookup = (req: InternalReq, wanted: string): string[] => {
  const values: string[] = [];
  for (const [name, value] of pairsOf(req)) {
    if (name !== wanted) continue;
    if (value === undefined) throw new RejectionError(fieldRejection("query", name, MALFORMED_ESCAPE));
    values.push(value);
  }
  return values;
};

const schema = <S extends StandardSchemaV1>(shape: S): Filter<{ query: StandardSchemaV1.InferOutput<S> }> => {
  checkSchema(shape, "query.schema");
  return define({ kind: "query-schema", schema: shape }, (req) => {
    let fields: Nested;
    try {
      // An empty value is absent here too, so that a coercing schema never reads `?page=` as 0.
      const present = pairsOf(req).filter(([, value]) => value !== "");
      fields = nest(present, "query", req.exchange.config.limits.depth);
    } catch (thrown) {
      return failIfRejected(thrown);
    }
    return validateFields(shape, fields, "query");
  });
};

/**
 * Filters that read the query string: one value, as `param` reads a segment, or all of it with a schema.
 * @example query.int("page").default(1)
 */
export const query: Fields<"query"> & { readonly schema: typeof schema } = /* @__PURE__ */ Object.assign(
  /* @__PURE__ */ fieldsIn("query", lookup),
  { schema },
);
