import type { Param, Part, Rest } from "../../pattern/part.js";
import { codecSchema } from "./codec-schema.js";
import type { Parameter } from "./types.js";

/** A path as OpenAPI writes it. */
export interface PathTemplate {
  readonly text: string;
  /** The text without its names. A document may have only one path of each outline. */
  readonly outline: string;
  readonly parameters: readonly Parameter[];
}

const encoded = (literal: string): string =>
  encodeURI(literal.replace(/\p{Surrogate}/gu, "\uFFFD")).replace(/[?#]/g, encodeURIComponent);

const REMAINDER = "The rest of the path, which may be several segments";

export const pathTemplateOf = (parts: readonly Part[]): PathTemplate => {
  const parameters: Parameter[] = [];
  const variable = (part: Param | Rest): string => {
    const wanted = part.name?.replace(/[{}/?#\s]/g, "_") || (part.kind === "rest" ? "rest" : "arg");
    let name = wanted;
    // A mount and the routes inside may use one name.
    for (let count = 2; parameters.some((other) => other.name === name); count++) name = `${wanted}${count}`;
    const takes =
      part.kind === "rest"
        ? { schema: { type: "string", minLength: 1 }, description: REMAINDER }
        : { schema: codecSchema(part.codec) };
    parameters.push({ name, in: "path", required: true, ...takes });
    return `{${name}}`;
  };
  const write = (part: Part): string => {
    if (typeof part === "string") return encoded(part);
    return part.kind === "segment" ? part.pieces.map(write).join("") : variable(part);
  };
  const text = `/${parts.map(write).join("/")}`;
  return { text, outline: text.replace(/\{[^}]*\}/g, "{}"), parameters };
};
