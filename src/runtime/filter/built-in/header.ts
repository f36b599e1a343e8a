import { define } from "../algebra/define.js";
import type { Filter } from "../algebra/filter.js";
import { NOT_FOUND, PASSED } from "../algebra/result.js";
import { fieldsIn } from "./field.js";
import type { Fields } from "./field-types.js";

const is = (name: string, value: string): Filter => {
  const lower = name.toLowerCase();
  return define({ kind: "header-is", name: lower, value }, (req) =>
    req.exchange.header(lower) === value ? PASSED : NOT_FOUND,
  );
};

/**
 * Filters that read one header, under the name as you write it. `header.is` selects on an exact value.
 * @example header.string("x-api-key")
 */
export const header: Fields<"header"> & { readonly is: typeof is } = /* @__PURE__ */ Object.assign(
  /* @__PURE__ */ fieldsIn("header", { first: (req, name) => req.header(name) }),
  { is },
);
