import type { StandardSchemaV1 } from "@standard-schema/spec";
import { Refusal } from "../http/rejection.js";
import { checkQueryKeys, type Incoming } from "../http/req.js";
import type { Made } from "../http/source.js";
import { define } from "./define.js";
import { type Fields, fieldRejection, fieldsIn } from "./field.js";
import type { Filter } from "./filter.js";
import { MALFORMED_ESCAPE, type Nested, nest } from "./nest.js";
import { checkSchema, validateFields } from "./schema.js";
import { type Pair, parsePairs } from "./urlencoded.js";
import { failIfRefused } from "./verdict.js";

const pairsOf = (req: Incoming): readonly Pair[] => {
  const made: Made & { pairs?: Pair[] } = req.made;
  if (!made.pairs) checkQueryKeys(req.source);
  made.pairs ??= parsePairs(req.source.search);
  return made.pairs;
};

const lookup = (req: Incoming, wanted: string): string[] => {
  const values: string[] = [];
  for (const [name, value] of pairsOf(req)) {
    if (name !== wanted) continue;
    if (value === undefined) throw new Refusal(fieldRejection("query", name, MALFORMED_ESCAPE));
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
      fields = nest(present, "query", req.source.config.limits.depth);
    } catch (thrown) {
      return failIfRefused(thrown);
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
