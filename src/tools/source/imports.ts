import type { Node } from "oxc-parser";
import type { Module } from "./module.js";

export interface Import {
  readonly specifier: string;
  readonly node: Node;
}

export const isEsModule = ({ program }: Module): boolean =>
  program.body.some(({ type }) => /^(?:Import|Export)/.test(type));

const isTypeOnly = (node: object): boolean =>
  ("importKind" in node && node.importKind === "type") ||
  ("exportKind" in node && node.exportKind === "type");

/** The imports and re-exports that run before a module does, in order. */
export const staticImportsOf = ({ program }: Module): Import[] =>
  program.body.flatMap((node) =>
    "source" in node && node.source && !isTypeOnly(node) ? { specifier: node.source.value, node } : [],
  );

// After a quote, as in `path("import", "new")`, the word is text.
const SPECIFIER = /(?:\bfrom|(?<!["'])\b(?:import|require))\s*\(?\s*(["'`])([^"'`\n]+)\1/g;

/** Every specifier that a module may load, and perhaps more: it goes by the text, which spares the tree. */
export const specifiersIn = ({ text }: Module): string[] => [
  ...new Set(Array.from(text.matchAll(SPECIFIER), (found) => found[2] as string)),
];

/** Whether a specifier in a module's text is really loaded, and not just quoted in a comment or a string. */
export const isLoadedBy = ({ program, text }: Module, specifier: string): boolean =>
  program.body.some((node) => "source" in node && node.source?.value === specifier) ||
  Array.from(text.matchAll(SPECIFIER)).some(([whole, , found]) => found === specifier && whole.includes("("));
