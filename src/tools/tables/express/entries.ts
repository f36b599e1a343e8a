import type { Condition } from "../registration/interpreter/facts.js";
import type { Value } from "../registration/interpreter/values.js";
import type { Argument, Registration } from "../registration/router.js";

export type Version = 4 | 5;

/** Each option is on, off, or as a fact decides. */
export interface Options {
  readonly strict: boolean | Condition;
  readonly sensitive: boolean | Condition;
}

export interface MethodCall extends Registration {
  /** `undefined` for `all`. */
  readonly method: string | undefined;
  readonly handlers: readonly Argument[];
}

/** A call that adds a layer to a router. */
export type Entry = Registration & {
  readonly path: Value;
  /** Whether the path is one of several that the program chooses from. */
  readonly chosen: boolean;
} & (
    | { readonly kind: "route"; readonly calls: MethodCall[] }
    | { readonly kind: "use"; readonly handlers: readonly Argument[] }
  );
