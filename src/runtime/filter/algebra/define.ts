// All that a built-in filter needs of the algebra, besides `result.ts`.
import type { FilterDescription } from "../../../pattern/guard.js";
import { type Combinators, create } from "./combinators.js";
import type { Filter } from "./filter.js";
import type { Test } from "./result.js";

export { Combinators, custom, type Inner, innerOf } from "./combinators.js";

/** Makes a filter. This is the one place where an untyped test takes on the type of its values. */
export const define = create as <Values, Needs = unknown>(
  description: FilterDescription,
  test: Test,
  waits?: boolean,
  prototype?: Combinators,
) => Filter<Values, Needs>;
