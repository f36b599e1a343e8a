import { flagCodec, REFUSED } from "../../../pattern/codec.js";
import { type Pair, valuesUnder } from "../../../pattern/keys.js";
import { RejectionError } from "../../http/rejection.js";
import type { RequestCache } from "../../http/request/exchange.js";
import { checkQueryKeys, type InternalReq } from "../../http/request/internal-req.js";
import { define } from "../algebra/define.js";
import type { Filter } from "../algebra/filter.js";
import { fail, failIfRejected, pass } from "../algebra/result.js";
import { MALFORMED_ESCAPE, parsePairs, plainValue } from "../parse/urlencoded.js";
import type { InputOf } from "../schema/schema.js";
import { type OutputOf, type Schema, validatorOf } from "../schema/schema.js";
import { validateFields } from "../schema/validate.js";
import { fieldRejection, fieldsIn } from "./field.js";
import type { Fields, Optional } from "./field-types.js";

const pairsOf = (req: InternalReq): readonly Pair[] => {
  const cache: RequestCache & { pairs?: Pair[] } = req.cache;
  if (!cache.pairs) checkQueryKeys(req.exchange);
  cache.pairs ??= parsePairs(req.exchange.search);
  return cache.pairs;
};

const all = (req: InternalReq, name: string): string[] => {
  const values = valuesUnder(pairsOf(req), name);
  if (values.includes(undefined)) throw new RejectionError(fieldRejection("query", name, MALFORMED_ESCAPE));
  return values as string[];
};

const first = (req: InternalReq, name: string): string | undefined => {
  const { search, config } = req.exchange;
  // Most queries are short and have nothing to unescape, and then no pairs need be made.
  if (search.length <= config.limits.queryKeys) {
    const value = plainValue(search, name);
    if (value || (value === undefined && !search.includes(name))) return value;
  }
  const listed = all(req, name).find(Boolean);
  return pairsOf(req).find(([key, value]) => key === name && value)?.[1] ?? listed;
};

const flag = <Name extends string>(
  name: Name,
): Filter<{ [Key in Name]: boolean }, unknown, Optional<"query", Name, boolean>> => {
  if (typeof name !== "string") throw new TypeError("query.flag() takes the name to read");
  const codec = flagCodec;
  return define(
    { kind: "value", source: "query", name, codec, optional: true, list: false, default: false },
    (req) => {
      try {
        const text = first(req, name);
        if (text === undefined) return pass({ [name]: all(req, name).length > 0 });
        if (codec.parse(text) === REFUSED)
          return fail(fieldRejection("query", name, `must be ${codec.expected}`));
        // Forms put a hidden "0" before or after a checkbox of the same name.
        return pass({ [name]: all(req, name).some((each) => each !== "" && codec.parse(each) === true) });
      } catch (thrown) {
        return failIfRejected(thrown);
      }
    },
  );
};

type InQuery<Input> = Record<never, never> extends Input ? { query?: Input } : { query: Input };

const schema = <S extends Schema>(shape: S): Filter<{ query: OutputOf<S> }, unknown, InQuery<InputOf<S>>> => {
  const validate = validatorOf(shape, "query.schema", false);
  return define({ kind: "query-schema", schema: shape }, (req) => {
    const { depth, formKeys: groups } = req.exchange.config.limits;
    try {
      return validateFields(req, validate, { place: "query", pairs: pairsOf(req), depth, groups });
    } catch (thrown) {
      return failIfRejected(thrown);
    }
  });
};

/**
 * Filters that read the query string: one value, as `param` reads a segment, or all of it with a schema.
 * @example query.int("page").default(1)
 */
export const query: Fields<"query"> & {
  /** `false` where it is absent, and `true` for `?draft`. It also reads on/off, true/false, 1/0 and yes/no. */
  readonly flag: typeof flag;
  /** The whole query, as `{ query }`. */
  readonly schema: typeof schema;
} = /* @__PURE__ */ Object.assign(/* @__PURE__ */ fieldsIn("query", { first, all }), { flag, schema });
