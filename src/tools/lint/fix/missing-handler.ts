import type { Case } from "../../analysis/table/model.js";
import type { Module } from "../../source/module.js";
import { unwrap } from "../../source/syntax.js";
import type { Place } from "../../tables/place.js";

const SETS_GLOBALS = /\b(?:globalThis|globals?|window|self)\b/;

/**
 * A handler that is declared nowhere is still to be written. Its table throws as it stands, wherever the case
 * is, so it protects nothing. That holds unless some file may make the name a global.
 */
export const withoutMissingHandler = (written: Case<Place>, modules: readonly Module[]): Case<Place> => {
  const { module, link } = written.at;
  const last = link?.type === "CallExpression" ? link.arguments.at(-1) : undefined;
  const handler = last && unwrap(last);
  if (handler?.type !== "Identifier" || module.scopes.bindings.get(handler)) return written;
  const mayDefine = ({ text }: Module): boolean => text.includes(handler.name) && SETS_GLOBALS.test(text);
  if ([module, ...modules].some(mayDefine)) return written;
  return { ...written, handler: { kind: "final", refuses: () => false, neverRefuses: () => true } };
};
