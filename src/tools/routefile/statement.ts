import type { Codec } from "../../pattern/codec.js";
import { STANDARD_METHODS } from "../../pattern/method.js";
import type { Param } from "../../pattern/part.js";
import { type Place, RouteFileError, shifted } from "./fault.js";
import type { Line } from "./lines.js";
import { codecFor, KNOWN_TYPES } from "./rust-types.js";

export interface QueryParam {
  readonly kind: "query";
  readonly name: string;
  readonly codec: Codec;
  readonly list: boolean;
}

export interface Action {
  readonly kind: "action";
  readonly method: string;
  /** With dots for `::`. Of a redirect, the name of its target. */
  readonly name: string;
  readonly namePlace: Place;
  readonly redirects: boolean;
}

/** What one line says. */
export type Statement = { readonly kind: "literal"; readonly text: string } | Param | QueryParam | Action;

const METHODS = [...STANDARD_METHODS, "CONNECT", "ANY"];
const PARAM_NAME = /^[\p{L}_][\p{L}\p{M}\p{N}_-]*$/u;
const ACTION_NAME = /^\p{L}[\p{L}\p{M}\p{N}_]*$/u;

const blanksBefore = (text: string): number => text.length - text.trimStart().length;

const paramOf = (line: Line): Param | QueryParam => {
  const { text } = line;
  const fault = (at: number, cause: string): RouteFileError => new RouteFileError(shifted(line, at), cause);
  const closer = text[0] === "{" ? "}" : "]";
  const end = text.indexOf(closer);
  if (end < 0) throw fault(text.length, `Expected "${closer}"`);
  if (end < text.length - 1) throw fault(end + 1, `Nothing can follow "${closer}" on its line`);
  const colon = text.includes(":") ? text.indexOf(":") : end;
  const name = text.slice(1, colon).trim();
  if (!PARAM_NAME.test(name)) {
    throw fault(
      1 + blanksBefore(text.slice(1)),
      `Expected a name and a type, as in ${text[0]}id: u32${closer}`,
    );
  }
  const type = colon === end ? "String" : text.slice(colon + 1, end).trim();
  const [, wrapper, inner = type] = (closer === "]" && /^(option|vec)\s*<(.*)>$/i.exec(type)) || [];
  const codec = codecFor(inner.trim());
  if (!codec) {
    const at = colon + 1 + blanksBefore(text.slice(colon + 1));
    throw fault(at, `${type ? `Unknown type "${type}"` : "Expected a type"}. Use ${KNOWN_TYPES}`);
  }
  if (closer === "}") return { kind: "param", name, codec };
  return { kind: "query", name, codec, list: wrapper?.toLowerCase() === "vec" };
};

const actionOf = (line: Line, [before, verb = "", arrow]: RegExpExecArray): Action => {
  const method = verb.toUpperCase();
  if (!METHODS.includes(method)) {
    throw new RouteFileError(
      line,
      `"${verb}" is not a method (${METHODS.join(", ")}), and a segment has no spaces`,
    );
  }
  const namePlace = shifted(line, before.length);
  const words = line.text
    .slice(before.length)
    .split(/::|\./)
    .map((word) => word.trim());
  if (!words.every((word) => ACTION_NAME.test(word))) {
    throw new RouteFileError(namePlace, "Expected the name of an action, such as People::Show");
  }
  return { kind: "action", method, name: words.join("."), namePlace, redirects: arrow !== undefined };
};

export const statementOf = (line: Line): Statement => {
  const { text } = line;
  if (text[0] === "{" || text[0] === "[") return paramOf(line);
  const action = /^(\S+?)(?:\s*(->)\s*|\s+)/.exec(text);
  if (action) return actionOf(line, action);
  if (METHODS.includes(text)) {
    throw new RouteFileError(
      shifted(line, text.length),
      `Expected the name of an action, as in ${text} People::Show`,
    );
  }
  if (text === "." || text === "..") throw new RouteFileError(line, `No request has the segment "${text}"`);
  const stray = /^:|[/{}[\]?#*]/.exec(text);
  if (!stray) return { kind: "literal", text };
  const advice =
    stray[0] === "/" ? "Write one segment a line" : "A param is a line of its own: {id: u32} or [page: u32]";
  throw new RouteFileError(
    shifted(line, stray.index),
    `A literal segment cannot hold "${stray[0]}". ${advice}`,
  );
};
