import type { Param, Rest } from "../../pattern/part.js";
import type { Carried } from "../../pattern/phantom.js";
import type { TemplateText } from "../../pattern/template-types.js";

/** The arguments of `path(...)` or `segment(...)`, or the text of a template; `unknown` under an annotation. */
export type Written<P> = P extends { readonly "~written"?: infer Phantom } ? Carried<Phantom> : unknown;

/** Stands in a path for a part whose type does not tell it. */
export type Hidden = "/(hidden by an annotation)";

type PiecesText<Pieces> = Pieces extends readonly [infer First, ...infer Later]
  ? `${First extends Param<infer Name> ? `{${Name}}` : First & string}${PiecesText<Later>}`
  : Pieces extends readonly []
    ? ""
    : Hidden;

type PartText<Part> = Part extends string
  ? `/${Part}`
  : Part extends { readonly kind: "param"; readonly name: infer Name extends string }
    ? `/{${Name}}`
    : Part extends Rest<infer Name>
      ? Name extends string
        ? `/{${Name}}*`
        : "/*"
      : Part extends { readonly kind: "segment" }
        ? `/${PiecesText<Written<Part>>}`
        : PathText<Written<Part>>;

/** A path as a client names it, such as `/cars/{id}`. The root is "". */
export type PathText<Parts, Before extends string = ""> = Parts extends readonly [infer First, ...infer Later]
  ? PathText<Later, `${Before}${PartText<First>}`>
  : Parts extends readonly []
    ? Before
    : Parts extends string
      ? TemplateText<Parts>
      : `${Before}${Hidden}`;

/** The text of a path without its last segment, which is the rest that a mount hands on. */
export type Prefix<Text> = Text extends `/${infer First}/${infer Later}`
  ? `/${First}${Prefix<`/${Later}`>}`
  : "";

/** Whether the param of this name is a `dateTime`. */
export type IsInstant<
  Parts,
  Name extends string,
> = Parts extends `${string}{${Name}:${"" | " "}dateTime}${string}`
  ? true
  : Parts extends readonly (infer Part)[]
    ? Part extends { readonly kind: "param"; readonly name: Name }
      ? "~instant" extends keyof Part
        ? true
        : never
      : Part extends { readonly kind: "segment" | "path" }
        ? IsInstant<Written<Part>, Name>
        : never
    : never;
