import type { Node } from "oxc-parser";
import { match } from "ts-pattern";
import type { Made, Use } from "./builders.js";
import type { SharedValue } from "./shared-value.js";

/** An expression that gives a like value each time, with no effect. All but a `shared` one is made anew. */
export type Constant =
  | SharedValue
  | { readonly kind: "primitive" | "function" }
  /** With the flag `g` or `y`, it remembers where it last matched. */
  | { readonly kind: "regex"; readonly remembers: boolean }
  | { readonly kind: "built"; readonly made: Made }
  | { readonly kind: "container"; readonly members: readonly Constant[] };

/** The part of an expression that may differ from one request to the next. */
export interface Variable {
  readonly kind: "variable";
  readonly node: Node;
}

export const isPrimitive = (constant: Constant): boolean =>
  constant.kind === "primitive" || (constant.kind === "shared" && constant.content === "primitive");

export const madeBy = (constant: Constant): Made | undefined =>
  "made" in constant ? constant.made : undefined;

/** Whether no program can tell one value, used so by every request, from one that is made for each. */
export const isReusable = (constant: Constant, use: Use): boolean =>
  match(constant)
    .with({ kind: "primitive" }, () => true)
    .with({ kind: "shared" }, ({ content }) => use !== "read" || content !== "unknown")
    .with({ kind: "function" }, { kind: "built" }, () => use === "kept" || use === "read")
    .with({ kind: "regex" }, ({ remembers }) => !remembers && (use === "kept" || use === "read"))
    .with({ kind: "container" }, ({ members }) => {
      return (
        use !== "handed" && members.every((member) => isReusable(member, use === "copied" ? "handed" : use))
      );
    })
    .exhaustive();
