import { flatten } from "../../../pattern/flatten.js";
import { ANY_REST } from "../../../pattern/outline.js";
import { type Param, type Part, restOf } from "../../../pattern/part.js";
import { segmentOf } from "../../../pattern/segment.js";
import { parseTemplate, TemplateError } from "../../../pattern/template-parser.js";
import { NOTHING, type Pattern, UNKNOWN } from "../../analysis/table/model.js";
import { type Call, isCall, stringOf, type Value } from "../../evaluation/value.js";
import { OPAQUE, readCodec } from "./codec.js";
import type { Notes } from "./notes.js";

export const isPath = (value: Value | undefined): value is Call =>
  isCall(value, "path") || isCall(value, "template");

/** What is wrong with a literal that was evidently meant as something else. */
const slipIn = (literal: string): string | undefined => {
  if (literal === "") return "matches no segment. Leave it out: path() is /";
  if (literal === "." || literal === "..")
    return "matches no request, since URLs are read with dots resolved. Leave it out";
  if (!/[:{*?]/.test(literal)) return undefined;
  const name = /^(?::(\w+)\??|\{(\w+)(?::[^{}]*)?\})$/.exec(literal);
  if (name) return `matches only that very text. For a param, write param.string("${name[1] ?? name[2]}")`;
  if (/^(?:\*\*?\w*|\{\w+\}\*)$/.test(literal))
    return "matches only that very text. For any segments, write rest()";
  return /\?\w+=/.test(literal)
    ? "has a query in it. Read that with a filter, such as query.string(name)"
    : undefined;
};

let unnamed = 0;

// A name that cannot be read does not change what is matched.
const nameOf = (value: Value | undefined): string => stringOf(value) ?? `?${++unnamed}`;

const readParam = (value: Value, notes: Notes): Param | undefined => {
  if (value.kind !== "call" || !value.name.startsWith("param.")) return undefined;
  const codec = readCodec(value.name.slice("param.".length), value.args[1]);
  if (!codec) notes.unreadable(value.args[1] ?? value);
  return { kind: "param", name: nameOf(value.args[0]), codec: codec ?? OPAQUE };
};

/** One argument of `path`, as the matcher would get it; `undefined` if it cannot be read. */
const readPart = (value: Value, notes: Notes): unknown => {
  if (value.kind === "primitive") {
    const slip = typeof value.value === "string" && slipIn(value.value);
    if (slip) notes.flawed(`The literal ${JSON.stringify(value.value)} ${slip}`);
    return value.value;
  }
  if (value.kind !== "call") return undefined;
  const { name, args } = value;
  if (name === "rest" || name === "rest.string") {
    return { ...ANY_REST, name: args[0] && nameOf(args[0]), joined: name !== "rest" };
  }
  if (name !== "segment") return readParam(value, notes);
  const pieces = args.map((piece) => stringOf(piece) ?? readParam(piece, notes));
  if (pieces.every((piece) => piece !== undefined)) return segmentOf(pieces);
  notes.unreadable(args[pieces.indexOf(undefined)]);
  return { kind: "param", name: nameOf(undefined), codec: OPAQUE };
};

/** Adds the parts of `values` to `written`, and tells whether all could be read. */
const gather = (values: readonly Value[], written: unknown[], notes: Notes): boolean =>
  values.every((value) => {
    if (isCall(value, "path")) return gather(value.args, written, notes);
    const template = isCall(value, "template") ? value.args[0] : undefined;
    const text = stringOf(template);
    if (text !== undefined) {
      written.push(...parseTemplate(text));
      return true;
    }
    const part = readPart(value, notes);
    if (part === undefined) notes.unreadable(template ?? value);
    else written.push(part);
    return part !== undefined;
  });

/** The pattern for these paths, one after another. */
export const readPath = (paths: readonly Value[], notes: Notes): Pattern => {
  const written: unknown[] = [];
  try {
    const whole = gather(paths, written, notes);
    const parts: readonly Part[] = flatten(written);
    if (whole) return { kind: "path", parts };
    // What is missing may be a path of any length.
    return {
      kind: "all",
      items: [{ kind: "path", parts: restOf(parts) ? parts : [...parts, ANY_REST] }, UNKNOWN],
    };
  } catch (error) {
    if (error instanceof TemplateError)
      notes.flawed(`Mend the template at its column ${error.at + 1}: ${error.reason}`);
    else if (error instanceof TypeError) notes.flawed(error.message);
    else throw error;
    return NOTHING;
  }
};
